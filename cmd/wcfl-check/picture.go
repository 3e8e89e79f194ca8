package main

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// pictureFormat returns the format that a file's name asks for, or "" for no file, after [app.checkOutput].
func (a *app) pictureFormat(path string, inputs []string, formats ...string) (string, error) {
	if path == "" {
		return "", nil
	}
	format := strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))
	if !slices.Contains(formats, format) {
		return "", fmt.Errorf("%s must end in .%s", path, strings.Join(formats, " or ."))
	}
	return format, a.checkOutput(path, inputs)
}

// checkOutput refuses to overwrite one of the inputs, and checks the folder now so that long work does not end in a refusal.
func (a *app) checkOutput(path string, inputs []string) error {
	if folder, err := os.Stat(filepath.Dir(path)); err != nil || !folder.IsDir() {
		return fmt.Errorf("cannot write %s: there is no folder %s", path, filepath.Dir(path))
	}
	if output, err := os.Stat(path); err == nil && output.Mode().IsRegular() {
		for _, name := range inputs {
			if input, err := a.statInput(name); err == nil && os.SameFile(input, output) {
				return fmt.Errorf("writing %s would overwrite the input %s", path, name)
			}
		}
	}
	return nil
}

func (a *app) statInput(name string) (fs.FileInfo, error) {
	if file, ok := a.stdin.(*os.File); ok && name == "-" {
		return file.Stat()
	}
	return os.Stat(name)
}

// writeFile is [os.WriteFile], except that a file is replaced whole or not at all.
func writeFile(path string, data []byte) error {
	if err := replaceFile(path, data); err != nil {
		return fmt.Errorf("cannot write %s: %w", path, cmp.Or(errors.Unwrap(err), err))
	}
	return nil
}

func replaceFile(path string, data []byte) error {
	old, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return err
	case !old.Mode().IsRegular():
		return os.WriteFile(path, data, 0o666) // a pipe or a device must stay one
	default:
		// A rename would replace even a file that is protected from writing.
		file, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		file.Close()
	}
	path = followLinks(path)
	folder, _ := filepath.Split(path)
	draft, err := os.OpenFile(fmt.Sprintf("%s.wcfl-%x", folder, rand.Uint64()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	defer os.Remove(draft.Name())
	if old != nil {
		_ = draft.Chmod(old.Mode().Perm()) // not every file system has modes
	}
	_, err = draft.Write(data)
	if err := cmp.Or(err, draft.Sync(), draft.Close()); err != nil {
		return err
	}
	return os.Rename(draft.Name(), path)
}

// followLinks returns the file that a path leads to, which need not exist yet. It
// cleans no path, because .. after a linked folder is not what it seems.
func followLinks(path string) string {
	const mostLinks = 255
	for range mostLinks {
		target, err := os.Readlink(path)
		if err != nil {
			break
		}
		if folder, _ := filepath.Split(path); !filepath.IsAbs(target) {
			target = folder + target
		}
		path = target
	}
	return path
}
