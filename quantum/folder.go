package quantum

import (
	"io/fs"
	"os"
)

// folder is a file system from which no symbolic link leads out. Most circuits
// include nothing, so it is opened for each use.
type folder string

func (f folder) Open(name string) (fs.File, error) {
	file, err := os.OpenInRoot(string(f), name)
	if err != nil {
		return nil, err
	}
	return file, nil
}

// Stat does not open the file, which may be a pipe.
func (f folder) Stat(name string) (fs.FileInfo, error) {
	root, err := os.OpenRoot(string(f))
	if err != nil {
		return nil, err
	}
	defer root.Close()
	return root.Stat(name)
}
