package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// pictureFormat returns the format that a file's name asks for, or "" for no
// file. It checks the folder too, so that long work does not end in a refusal.
func pictureFormat(path string, formats ...string) (string, error) {
	if path == "" {
		return "", nil
	}
	format := strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))
	if !slices.Contains(formats, format) {
		return "", fmt.Errorf("%s must end in .%s", path, strings.Join(formats, " or ."))
	}
	if folder, err := os.Stat(filepath.Dir(path)); err != nil || !folder.IsDir() {
		return "", fmt.Errorf("cannot write %s: there is no folder %s", path, filepath.Dir(path))
	}
	return format, nil
}
