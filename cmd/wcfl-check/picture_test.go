//go:build unix

package main

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func folderContents(t *testing.T, folder string) map[string]string {
	t.Helper()
	entries, err := os.ReadDir(folder)
	require.NoError(t, err)
	contents := map[string]string{}
	for _, entry := range entries {
		text, _ := os.ReadFile(filepath.Join(folder, entry.Name())) // a folder reads as nothing
		contents[entry.Name()] = string(text)
	}
	return contents
}

func TestNoOutputOverwritesAnInput(t *testing.T) {
	t.Chdir(t.TempDir())
	require.NoError(t, os.WriteFile("c.svg", []byte(oneHadamard), 0o666))
	require.NoError(t, os.Symlink("c.svg", "soft.svg"))
	require.NoError(t, os.Link("c.svg", "hard.svg"))
	require.NoError(t, os.Symlink(".", "here"))
	before := folderContents(t, ".")
	for _, input := range []string{"c.svg", "soft.svg", "-"} {
		for _, output := range []string{"c.svg", "./c.svg", "soft.svg", "hard.svg", "here/c.svg"} {
			for _, line := range [][]string{{"draw", input, "-o", output}, {"roundoff", input, "--plot", output}} {
				stdin, err := os.Open("c.svg")
				require.NoError(t, err)
				var stderr strings.Builder
				assert.Equal(t, 2, (&app{stdin: stdin, stdout: io.Discard, stderr: &stderr}).run(t.Context(), line), line)
				assert.Contains(t, stderr.String(), "would overwrite the input", line)
				require.NoError(t, stdin.Close())
			}
		}
	}
	assert.Equal(t, before, folderContents(t, "."))
}

func TestWritingKeepsLinksAndModes(t *testing.T) {
	t.Chdir(t.TempDir())
	require.NoError(t, os.WriteFile("old", []byte("old"), 0o600))
	require.NoError(t, os.MkdirAll("a/b", 0o777))
	for link, target := range map[string]string{"link": "old", "dangling": "new", "b": "a/b", "a/b/up": "../../far", "loop": "loop"} {
		require.NoError(t, os.Symlink(target, link))
	}
	reader, err := os.Open("old")
	require.NoError(t, err)
	defer reader.Close()
	for _, path := range []string{"link", "dangling", "b/up"} {
		require.NoError(t, writeFile(path, []byte(path)))
	}
	require.ErrorContains(t, writeFile("loop", nil), "cannot write loop")
	require.ErrorContains(t, writeFile("a", nil), "cannot write a")
	assert.Equal(t, map[string]string{"old": "link", "link": "link", "new": "dangling", "dangling": "dangling", "far": "b/up", "a": "", "b": "", "loop": ""},
		folderContents(t, "."))

	info, err := os.Stat("old")
	require.NoError(t, err)
	assert.Equal(t, os.FileMode(0o600), info.Mode())
	seen, err := io.ReadAll(reader)
	require.NoError(t, err)
	assert.Equal(t, "old", string(seen), "one who was reading never sees a mixture")
}
