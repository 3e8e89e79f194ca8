package qasm

import (
	"errors"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/wcflobdd/wcfl/quantum/internal/expand"
	"github.com/wcflobdd/wcfl/quantum/internal/source"
)

const (
	maxIncludes     = 1 << 10
	maxIncludeDepth = 32
)

func (r *reader) parseInclude() {
	if r.next(); r.token.kind != stringToken {
		r.unexpected("a file's name in quotes")
	}
	at, name := r.here(), strings.ReplaceAll(r.token.text[1:len(r.token.text)-1], `\`, "/")
	r.next()
	r.expect(";")
	switch path.Base(name) {
	case "qelib1.inc":
		r.qelib1, r.version = true, max(r.version, 2)
		return
	case "hqslib1.inc", "hqslib1_dev.inc":
		r.dialects |= quantinuum
		r.version = max(r.version, 2)
		return
	case "oqclib1.inc":
		r.version = max(r.version, 2)
		return
	case "braket_gates.inc":
		r.dialects |= braket
		r.sawVersion3()
		return
	case "stdgates.inc":
		r.stdgates = true
		r.sawVersion3()
		return
	}
	if depth := len(r.including); depth > 0 && !path.IsAbs(name) {
		name = path.Join(path.Dir(r.including[depth-1]), name)
	}
	name, r.job.At = path.Clean(name), at
	switch r.includes++; {
	case slices.Contains(r.including, name):
		r.job.Fail(source.Quote(name) + " includes itself, past the limit on the depth of includes")
	case len(r.including) == maxIncludeDepth:
		r.job.Exceed("the depth of includes", maxIncludeDepth)
	case r.includes > maxIncludes:
		r.job.Exceed("the number of includes", maxIncludes)
	}
	file := r.included[name]
	if file == nil {
		file = r.load(name)
		r.included[name] = file
	}
	r.out.Expect(expand.Cost{Steps: float64(len(file.Text))})
	r.including = append(r.including, name)
	r.readFile(file)
	r.including = r.including[:len(r.including)-1]
}

func (r *reader) load(name string) *source.File {
	refuse := func(reason string) { r.job.Fail("cannot include " + source.Quote(name) + ": " + reason) }
	check := func(err error) {
		if pathError, ok := errors.AsType[*fs.PathError](err); ok {
			err = pathError.Err
		}
		if err != nil && strings.Contains(err.Error(), "escapes") { // os.Root has no value for this error
			refuse("a symbolic link must be relative, and stay in the circuit's folder")
		} else if err != nil {
			refuse(err.Error())
		}
	}
	folder := r.options.Includes
	if folder == nil {
		refuse("there is no folder to look in")
	}
	if !fs.ValidPath(name) {
		refuse("it must be in the circuit's folder or below it")
	}
	info, err := fs.Stat(folder, name)
	if check(err); !info.Mode().IsRegular() {
		refuse("it is not a regular file")
	}
	file, err := folder.Open(name)
	check(err)
	defer file.Close()
	shown := filepath.Join(filepath.Dir(r.main.Name), filepath.FromSlash(name))
	return r.job.Add(shown, r.job.Load(shown, file))
}
