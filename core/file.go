package core

import (
	"bufio"
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"
)

// This is the frame of a saved diagram, which docs/diagrams.md defines:
//
//	"wcfl diagram 1\n"  number system  "\n"  length of the body  body  CRC-32
//
// Files last for ever. Any change needs a new version, and a reader for each old one.
const (
	fileMagic   = "wcfl diagram "
	fileVersion = "1"

	maxNameBytes = 1 << 16
	maxBodyBytes = 1<<31 - 1
)

// SavedSystem returns the name of the number system of a saved diagram, so that a
// program can make a manager for it. It may read beyond that name.
func SavedSystem(r io.Reader) (string, error) {
	return readHeader(bufio.NewReaderSize(r, maxNameBytes+1))
}

func badFile(format string, arguments ...any) error {
	return fmt.Errorf("%w: %s", ErrFormat, fmt.Sprintf(format, arguments...))
}

// cutShort makes the end of the input a fault of the file. Other errors are the reader's own.
func cutShort(err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return badFile("it is cut short")
	}
	return err
}

func validName(name string) bool {
	return name != "" && len(name) <= maxNameBytes && utf8.ValidString(name) && !strings.ContainsFunc(name, unicode.IsControl)
}

func header(system string) string { return fileMagic + fileVersion + "\n" + system + "\n" }

func readHeader(r *bufio.Reader) (system string, err error) {
	if start, err := r.Peek(len(fileMagic)); !strings.HasPrefix(fileMagic, string(start)) {
		return "", badFile("it does not start with %q", strings.TrimSpace(fileMagic))
	} else if err != nil {
		return "", cutShort(err)
	}
	line := func() (string, error) {
		text, err := r.ReadSlice('\n')
		if errors.Is(err, bufio.ErrBufferFull) {
			err = badFile("a line of its header has more than %d bytes", maxNameBytes)
		}
		return strings.TrimSuffix(string(text), "\n"), cutShort(err)
	}
	first, err := line()
	if err != nil {
		return "", err
	}
	if version := first[len(fileMagic):]; version != fileVersion {
		return "", badFile("it has version %.20q, and this release reads version %s", version, fileVersion)
	}
	if system, err = line(); err == nil && !validName(system) {
		return "", badFile("the name of its number system is damaged")
	}
	return system, err
}

func writeFile(w io.Writer, system string, body []byte) error {
	head := binary.LittleEndian.AppendUint64([]byte(header(system)), uint64(len(body)))
	sum := crc32.Update(crc32.ChecksumIEEE(head), crc32.IEEETable, body)
	_, err := io.Copy(w, io.MultiReader(bytes.NewReader(head), bytes.NewReader(body), bytes.NewReader(binary.LittleEndian.AppendUint32(nil, sum))))
	return err
}

// readFile returns a body that has passed its checksum. Memory follows the bytes
// that arrive, whatever length the file claims.
func (e *engine) readFile(ctx context.Context, from io.Reader, system string) ([]byte, error) {
	r := bufio.NewReaderSize(from, maxNameBytes+1)
	saved, err := readHeader(r)
	if err != nil {
		return nil, err
	}
	if saved != system {
		return nil, badFile("it is over %.100q, and the manager is over %.100q", saved, system)
	}
	var field [8]byte
	if _, err := io.ReadFull(r, field[:]); err != nil {
		return nil, cutShort(err)
	}
	length := binary.LittleEndian.Uint64(field[:])
	if length > maxBodyBytes {
		return nil, badFile("it claims %d bytes, and the limit is %d", length, maxBodyBytes)
	}
	sum := crc32.ChecksumIEEE(append([]byte(header(system)), field[:]...))
	var body bytes.Buffer
	for left := int64(length); left > 0; left = int64(length) - int64(body.Len()) {
		if ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		if e.budget != nil && int64(body.Cap()) > e.budget.limit {
			return nil, fmt.Errorf("%w of %d bytes", ErrMemory, e.budget.limit)
		}
		if _, err := io.CopyN(&body, r, min(left, 1<<20)); err != nil {
			return nil, cutShort(err)
		}
	}
	if _, err := io.ReadFull(r, field[:4]); err != nil {
		return nil, cutShort(err)
	}
	if binary.LittleEndian.Uint32(field[:]) != crc32.Update(sum, crc32.IEEETable, body.Bytes()) {
		return nil, badFile("it is damaged: the checksum differs")
	}
	if _, err := r.ReadByte(); err == nil {
		return nil, badFile("more bytes follow its end")
	} else if !errors.Is(err, io.EOF) {
		return nil, err
	}
	return body.Bytes(), nil
}
