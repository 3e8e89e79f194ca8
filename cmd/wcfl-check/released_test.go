package main

import (
	"encoding/json"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// addFacts notes the type and the value at each path of a JSON value.
func addFacts(facts map[string]bool, path string, value any) {
	switch value := value.(type) {
	case map[string]any:
		for key, member := range value {
			addFacts(facts, strings.TrimPrefix(path+"."+key, "."), member)
		}
	case []any:
		for _, element := range value {
			addFacts(facts, path+"[]", element)
		}
	case string:
		facts[path+":string"], facts[path+"="+value] = true, true
	case float64:
		facts[path+":number"] = true
	case bool:
		facts[path+":bool"] = true
	case nil:
		facts[path+":null"] = true
	}
}

func TestReleasedCommandsFlagsKeysAndStatuses(t *testing.T) {
	text, err := os.ReadFile("testdata/released.txt")
	require.NoError(t, err)
	t.Chdir(t.TempDir())
	blocks := strings.Split(string(text), "\n$ ")
	for line := range strings.Lines(blocks[0]) {
		if words := strings.SplitN(line, " ", 3); words[0] == "file" {
			require.NoError(t, os.WriteFile(words[1], []byte(words[2]), 0o666))
		}
	}
	require.Greater(t, len(blocks), 1)
	for _, block := range blocks[1:] {
		line, promised, _ := strings.Cut(block, "\n")
		out := execute(t, "", strings.Fields(line+" --json --seed 1")...)
		facts := map[string]bool{fmt.Sprint("exit=", out.status): true}
		if out.stdout != "" {
			var object any
			require.NoError(t, json.Unmarshal([]byte(out.stdout), &object), line)
			addFacts(facts, "", object)
		}
		var broken []string
		for fact := range strings.FieldsSeq(promised) {
			if !facts[fact] {
				broken = append(broken, fact)
			}
		}
		assert.Empty(t, broken, "%s\n%.2000s%s", line, out.stdout, out.stderr)
	}
}
