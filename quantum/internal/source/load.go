package source

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"unsafe"

	"github.com/wcflobdd/wcfl/quantum/circuit"
)

// MaxBytes limits the size of a circuit file together with its includes.
const MaxBytes = 1 << 30

// Load reads and decodes a file. The name is for messages.
func (j *Job) Load(name string, r io.Reader) string {
	room := int64(MaxBytes)
	for _, f := range j.files {
		room -= int64(len(f.Text))
	}
	data := j.decode(j.readAll(name, r, room))
	// The bytes are never written again.
	return unsafe.String(unsafe.SliceData(data), len(data))
}

func (j *Job) readAll(name string, r io.Reader, room int64) []byte {
	const firstSize, longestRead = 1 << 12, 1 << 22
	refuse := func(message string) {
		j.Stop(&circuit.Error{File: name, Line: 1, Column: 1, Message: message})
	}
	checkSize := func(size int64) {
		if size > room {
			refuse(fmt.Sprintf("the size of the input is over the limit of %d bytes", MaxBytes))
		}
	}
	size, known := sizeOf(r)
	checkSize(size)
	if !known {
		r, size = interruptible{j.ctx, r}, firstSize
	}
	var data []byte
	for {
		j.Poll()
		if len(data) == cap(data) {
			grown := min(max(size, 2*int64(len(data))), room) + 1
			j.Charge(grown - int64(cap(data)))
			data = append(make([]byte, 0, grown), data...)
		}
		n, err := r.Read(data[len(data):min(cap(data), len(data)+longestRead)])
		if len(data) < magicBytes {
			if reason := whyNotText(data[:len(data)+n]); reason != "" {
				refuse(reason)
			}
		}
		data = data[:len(data)+n]
		checkSize(int64(len(data)))
		if errors.Is(err, io.EOF) {
			return data
		}
		if err != nil {
			j.Poll()
			j.Stop(fmt.Errorf("reading %s: %w", name, err))
		}
	}
}

// magicBytes is the length from which the start of a file has been judged.
const magicBytes = 8

// whyNotText knows some binary formats by their first bytes, and the rest by runs of zeros that no encoding of text has.
func whyNotText(start []byte) string {
	for _, format := range [...][2]string{
		{"\x1f\x8b", "gzip"}, {"PK\x03\x04", "zip"}, {"\xfd7zXZ", "xz"}, {"\x28\xb5\x2f\xfd", "zstd"}, {"BZh91AY", "bzip2"},
	} {
		if bytes.HasPrefix(start, []byte(format[0])) {
			return "this file is compressed with " + format[1] + ": unpack it first"
		}
	}
	switch {
	case bytes.HasPrefix(start, []byte("QISKIT")):
		return "this is a QPY file: load it in Qiskit and export it as OpenQASM"
	case bytes.Contains(start[:min(len(start), 512)], make([]byte, 8)):
		return "this is not a text file"
	default:
		return ""
	}
}

// sizeOf returns the length of a source that has one, and so never blocks.
func sizeOf(r io.Reader) (int64, bool) {
	switch r := r.(type) {
	case interface{ Len() int }:
		return int64(r.Len()), true
	case fs.File:
		if info, err := r.Stat(); err == nil && info.Mode().IsRegular() {
			return info.Size(), true
		}
	}
	return 0, false
}

// interruptible stops waiting for a pipe or a terminal when the context ends.
// The abandoned read keeps its buffer, which nothing looks at again.
type interruptible struct {
	ctx context.Context
	r   io.Reader
}

func (i interruptible) Read(buffer []byte) (int, error) {
	return Await(i.ctx, func() (int, error) { return i.r.Read(buffer) })
}

// Await returns the result of a call that may block, or the context's error if that comes first.
func Await[T any](ctx context.Context, call func() (T, error)) (T, error) {
	if ctx.Done() == nil {
		return call()
	}
	var result T
	done := make(chan error, 1)
	go func() {
		var err error
		result, err = call()
		done <- err
	}()
	select {
	case err := <-done:
		return result, err
	case <-ctx.Done():
		var none T
		return none, ctx.Err()
	}
}
