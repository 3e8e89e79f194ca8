package compare

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
)

// maxFileBytes bounds a list of pairs and a file of results.
const maxFileBytes = 64 << 20

// Pair is two circuit files and the right answer about them.
type Pair struct {
	Name       string
	A, B       string
	Equivalent bool
	Flags      []string // for the first command only
}

// ReadPairs reads a list with one pair a line, in tab-separated columns: name,
// file A, file B, expected verdict and, optionally, flags. The files are
// relative to the list. Blank lines and lines that start with # are skipped.
func ReadPairs(path string) ([]Pair, error) {
	data, err := readFile(path)
	if err != nil {
		return nil, err
	}
	// Absolute paths cannot be mistaken for flags.
	dir, err := filepath.Abs(filepath.Dir(path))
	if err != nil {
		return nil, err
	}
	var pairs []Pair
	seen := map[string]bool{}
	number := 0
	for line := range strings.Lines(strings.TrimPrefix(string(data), "\uFEFF")) {
		number++
		if line = strings.TrimSpace(line); line == "" || line[0] == '#' {
			continue
		}
		pair, err := parsePair(line, dir)
		if err == nil && seen[pair.Name] {
			err = fmt.Errorf("the name %q is used twice", pair.Name)
		}
		if err != nil {
			return nil, fmt.Errorf("%s:%d: %w", path, number, err)
		}
		seen[pair.Name] = true
		pairs = append(pairs, pair)
	}
	if len(pairs) == 0 {
		return nil, fmt.Errorf("%s: no pairs", path)
	}
	return pairs, nil
}

func parsePair(line, dir string) (pair Pair, err error) {
	columns := strings.SplitN(line, "\t", 6)
	if len(columns) < 4 || len(columns) > 5 {
		return pair, errors.New("want 4 or 5 tab-separated columns: name, file A, file B, verdict, flags")
	}
	pair.Name = columns[0]
	switch columns[3] {
	case "equivalent", "equivalent_up_to_phase":
		pair.Equivalent = true
	case "not_equivalent":
	default:
		return pair, fmt.Errorf("the verdict %q is not equivalent, equivalent_up_to_phase or not_equivalent", columns[3])
	}
	if pair.A, err = locate(columns[1], dir); err != nil {
		return pair, err
	}
	if pair.B, err = locate(columns[2], dir); err != nil {
		return pair, err
	}
	if len(columns) == 5 {
		pair.Flags, err = splitWords(columns[4])
	}
	return pair, err
}

// locate insists on a file: a checker that exits with 1 on a missing one would
// seem to have refuted the pair.
func locate(file, dir string) (string, error) {
	if !filepath.IsAbs(file) {
		file = filepath.Join(dir, file)
	}
	info, err := os.Stat(file)
	if err == nil && !info.Mode().IsRegular() {
		err = fmt.Errorf("%s is not a file", file)
	}
	return file, err
}

func readFile(path string) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	data, err := io.ReadAll(io.LimitReader(f, maxFileBytes+1))
	if len(data) > maxFileBytes {
		return nil, fmt.Errorf("%s: larger than the limit of %d MiB", path, maxFileBytes>>20)
	}
	return data, err
}
