package compare

import (
	"errors"
	"fmt"
	"os/exec"
	"slices"
	"strings"
	"unicode"
)

// Command is a named checker. Its words hold {a} and {b} where the files go.
type Command struct {
	Name  string   `json:"name"`
	Words []string `json:"words"`
}

// ParseCommands reads commands of the form NAME=PROGRAM ARGUMENT... and checks
// that each program exists. Quotes group words; no shell is involved.
func ParseCommands(specs []string) ([]Command, error) {
	var commands []Command
	for _, spec := range specs {
		c, err := parseCommand(spec)
		if err == nil && slices.ContainsFunc(commands, func(d Command) bool { return d.Name == c.Name }) {
			err = errors.New("its name is used twice")
		}
		if err != nil {
			return nil, fmt.Errorf("command %q: %w", spec, err)
		}
		commands = append(commands, c)
	}
	return commands, nil
}

func parseCommand(spec string) (Command, error) {
	name, line, _ := strings.Cut(spec, "=")
	if name == "" || !strings.Contains(line, "{a}") || !strings.Contains(line, "{b}") {
		return Command{}, errors.New("want NAME=PROGRAM with {a} and {b} among its arguments")
	}
	words, err := splitWords(line)
	if err != nil {
		return Command{}, err
	}
	_, err = exec.LookPath(words[0])
	return Command{Name: name, Words: words}, err
}

// on returns the command's words for a pair.
func (c Command) on(pair Pair) []string {
	files := strings.NewReplacer("{a}", pair.A, "{b}", pair.B)
	words := make([]string, len(c.Words))
	for i, word := range c.Words {
		words[i] = files.Replace(word)
	}
	return words
}

// splitWords splits at spaces outside quotes. A backslash is an ordinary
// character, because Windows paths are full of them.
func splitWords(line string) ([]string, error) {
	var (
		words  []string
		word   strings.Builder
		quote  rune
		inWord bool
	)
	for _, r := range line + " " {
		switch {
		case quote != 0 && r == quote:
			quote = 0
		case quote == 0 && (r == '"' || r == '\''):
			quote, inWord = r, true
		case quote != 0 || !unicode.IsSpace(r):
			word.WriteRune(r)
			inWord = true
		case inWord:
			words = append(words, word.String())
			word.Reset()
			inWord = false
		}
	}
	if quote != 0 {
		return nil, fmt.Errorf("a %c is not closed", quote)
	}
	return words, nil
}
