package main

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/pflag"
)

// givesUp says what each flag of retry_with leaves unchecked.
var givesUp = map[string]string{
	"--layout-in":  "trusts that the qubits start on those wires of the second circuit",
	"--layout-out": "trusts that the qubits end on those wires of the second circuit",
	"--phases":     "trusts that both files mean that convention for U under ctrl @",
	"--partial":    "compares only the measured outcomes, and no longer the state that is left",
	"--ancillas":   "checks only the inputs on which those qubits are |0⟩",
	"--tolerance":  "accepts any difference up to that size",
	"--outputs":    "compares only those qubits, and discards the rest",
	"--postselect": "checks only the runs in which those qubits end as 0",
}

// writeRetry ends a report with the command that passes.
func writeRetry(w io.Writer, retry []string, given *pflag.FlagSet, paths []string) {
	words := []string{"wcfl-check", "equiv"}
	for _, path := range paths {
		if len(path) > 1 && path[0] == '-' {
			path = "./" + path
		}
		words = append(words, path)
	}
	given.Visit(func(f *pflag.Flag) {
		switch name := "--" + f.Name; {
		case slices.Contains(retry, name):
		case f.NoOptDefVal == "":
			words = append(words, name, f.Value.String())
		case f.NoOptDefVal == f.Value.String():
			words = append(words, name)
		}
	})
	words = append(words, retry...)
	for i, word := range words {
		words[i] = shellQuoted(word)
	}
	fmt.Fprintf(w, "\nThe circuits were shown equivalent by:\n  %s\n", strings.Join(words, " "))
	for _, word := range retry {
		if text, isFlag := givesUp[word]; isFlag {
			fmt.Fprintf(w, "%s %s\n", word, text)
		}
	}
}

// shellQuoted makes any text one word of a POSIX shell.
func shellQuoted(word string) string {
	special := func(c rune) bool {
		return (c < 'a' || c > 'z') && (c < 'A' || c > 'Z') && (c < '0' || c > '9') && !strings.ContainsRune("+,-./:@_", c)
	}
	if word != "" && !strings.ContainsFunc(word, special) {
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}
