package quantum_test

import (
	"context"
	"fmt"
	"io"
	"log"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/wcflobdd/wcfl/quantum"
	"github.com/wcflobdd/wcfl/quantum/circuit"
)

func ExampleRead() {
	text := strings.NewReader("qreg q[1]; rz(0.785398163397448) q[0];")
	c, err := quantum.Read(context.Background(), "example.qasm", text, quantum.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(c.Gates[0], c.ReadAsPi)
	// Output: rz(pi/4) q[0] 1
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	encodings := []encoding.Encoding{
		unicode.UTF8, unicode.UTF8BOM, charmap.ISO8859_1,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
	}
	for _, text := range []string{
		"// Gödel\n\nqreg q[2];\ncx\u00a0q[1],q[0];",
		"# Gödel\n.v a b\nBEGIN\ntof\u00a0b a\nEND",
		"# Gödel\n.variables a b\n.begin\nt2\tb a\n.end\n\x1a",
	} {
		for _, lineEnd := range []string{"\n", "\r\n", "\r"} {
			for _, e := range encodings {
				read := func(text string) (*circuit.Circuit, error) {
					saved, err := e.NewEncoder().String(strings.ReplaceAll(text, "\n", lineEnd))
					require.NoError(t, err)
					return quantum.Read(t.Context(), "f", iotest.HalfReader(strings.NewReader(saved)), quantum.Options{})
				}
				c, err := read(text)
				require.NoError(t, err, e)
				assert.Equal(t, circuit.New(2).CX(1, 0).Gates, c.Gates)
				_, err = read(strings.NewReplacer("q[1]", "z", "b a", "z a").Replace(text))
				assert.ErrorContains(t, err, "f:4:", e)
			}
		}
	}
}

func TestReadFile(t *testing.T) {
	folder := t.TempDir()
	save := func(name, text string) string {
		path := filepath.Join(folder, name)
		require.NoError(t, os.WriteFile(path, []byte(text), 0o600))
		return path
	}
	save("gates.inc", "gate g a { h a; }")
	path := save("MAIN.REAL", `include "gates.inc"; qreg q[1]; g q;`)
	c, err := quantum.ReadFile(t.Context(), path, quantum.Options{})
	require.NoError(t, err)
	assert.Equal(t, path, c.Name)
	assert.Equal(t, circuit.New(1).H(0).Gates, c.Gates)

	for want, path := range map[string]string{
		"empty:1:1: there is no circuit": save("empty", ""),
		"not a text file":                save("zeros", string(make([]byte, 64))),
		"colour codes":                   save("coloured", "# made by\n\x1b[32m.v a"),
		"compressed with gzip":           save("packed", "\x1f\x8b\x08\x00"),
		"Markdown fence":                 save("fenced", "Here it is:\n```qasm\nqreg q[1];\n```\n"),
		"this is written `qreg`":         save("upper", "OPENQASM 2.0;\nQREG q[1];"),
		"written `OPENQASM`":             save("lower", "openqasm 2.0;"),
		"is a folder":                    folder,
	} {
		_, err := quantum.ReadFile(t.Context(), path, quantum.Options{})
		assert.ErrorContains(t, err, want)
	}
	_, err = quantum.ReadFile(t.Context(), filepath.Join(folder, "none"), quantum.Options{})
	assert.ErrorIs(t, err, os.ErrNotExist)
}

type oversized struct{ io.Reader }

func (oversized) Len() int { return 1<<30 + 1 }

func TestReadingStops(t *testing.T) {
	for _, text := range []string{"qreg q[1000000]; h q;", "//" + strings.Repeat(" ", 1<<21)} {
		_, err := quantum.Read(t.Context(), "f", strings.NewReader(text), quantum.Options{MaxMemory: 2 << 20})
		assert.ErrorIs(t, err, quantum.ErrMemory)
	}
	_, err := quantum.Read(t.Context(), "f", oversized{}, quantum.Options{})
	assert.ErrorContains(t, err, "f:1:1: the size of the input is over the limit")
	_, err = quantum.Read(t.Context(), "f", iotest.ErrReader(io.ErrNoProgress), quantum.Options{})
	assert.ErrorIs(t, err, io.ErrNoProgress)

	silent, other := io.Pipe()
	defer other.Close()
	ctx, cancel := context.WithTimeout(t.Context(), time.Millisecond)
	defer cancel()
	_, err = quantum.Read(ctx, "f", silent, quantum.Options{})
	assert.ErrorIs(t, err, context.DeadlineExceeded)
}

func TestIncludeStaysInTheFolder(t *testing.T) {
	outside := t.TempDir()
	folder := filepath.Join(outside, "circuits")
	require.NoError(t, os.Mkdir(folder, 0o700))
	for _, path := range []string{filepath.Join(outside, "g.inc"), filepath.Join(folder, "g.inc")} {
		require.NoError(t, os.WriteFile(path, []byte("gate g a { h a; }"), 0o600))
	}
	for link, target := range map[string]string{"in.inc": "g.inc", "out.inc": "../g.inc", "up": outside} {
		if err := os.Symlink(target, filepath.Join(folder, link)); err != nil {
			t.Skip(err)
		}
	}
	read := func(name string) error {
		_, err := quantum.Read(t.Context(), filepath.Join(folder, "f"), strings.NewReader(`include "`+name+`";`), quantum.Options{})
		return err
	}
	assert.NoError(t, read("in.inc"))
	assert.ErrorContains(t, read("out.inc"), "symbolic link")
	assert.ErrorContains(t, read("up/g.inc"), "symbolic link")
}
