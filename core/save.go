package core

import (
	"context"
	"encoding/binary"
	"fmt"
	"io"
	"slices"

	"github.com/wcflobdd/wcfl/semifield"
)

// Save writes d, with the name of its number system and its weights exactly. The
// system must be a [semifield.Codec]. Every later release will load the file.
//
// It writes nothing until the whole file is ready, and each weight has been read
// back. The bytes depend on the diagram alone, and their number follows its size.
func (m *Manager[W]) Save(ctx context.Context, w io.Writer, d Diagram[W]) error {
	if err := m.owns(d); err != nil {
		return err
	}
	codec, system, err := m.codec()
	if err != nil {
		return err
	}
	encode := func(w weight) []byte {
		value := m.weights.values[w]
		data := codec.Encode(value)
		if back, err := codec.Decode(data); err != nil || !m.field.Equal(back, value) {
			panic(bailOut{fmt.Errorf("%w: %.100s cannot read back the weight %.40s", ErrUnsupported, system, m.field.Format(value))})
		}
		return data
	}
	var body []byte
	if err := m.do(ctx, d.variables, func() { body = m.saveBody(m.root(d), d.variables, encode) }); err != nil {
		return err
	}
	return writeFile(w, system, body)
}

func (m *Manager[W]) codec() (semifield.Codec[W], string, error) {
	codec, ok := m.field.(semifield.Codec[W])
	if !ok {
		return nil, "", unsupported("Codec")
	}
	name := codec.Name()
	if !validName(name) {
		return nil, "", fmt.Errorf("%w: the name of a number system is one line of 1 to %d bytes, not %.40q", ErrArgument, maxNameBytes, name)
	}
	return codec, name, nil
}

// The kinds of level-0 grouping in a file. The last two have the weight of the 1-edge.
const (
	onlyLeft uint32 = iota
	onlyRight
	dontCare
	fork
)

// section is a list in a file, whose items are numbered as they are first needed.
type section struct {
	numbers map[uint32]uint32 // by id in the manager
	data    []byte
}

type saver struct {
	*engine
	encode                     func(weight) []byte
	weights, tuples, groupings section
}

func (e *engine) saveBody(p proto, variables int, encode func(weight) []byte) []byte {
	s := saver{engine: e, encode: encode}
	var factor []byte
	if p.scale != zero {
		s.grouping(p.head)
		factor = appendNumbers(nil, s.weight(p.scale))
	}
	parts := [][]byte{appendNumbers(nil, uint32(variables))}
	for _, list := range []section{s.weights, s.tuples, s.groupings} {
		parts = append(parts, appendNumbers(nil, uint32(len(list.numbers))), list.data)
	}
	body := slices.Concat(append(parts, factor)...)
	if int64(len(body)) > maxBodyBytes {
		panic(bailOut{fmt.Errorf("%w of %d bytes in a file", ErrMemory, maxBodyBytes)})
	}
	return body
}

func appendNumbers(data []byte, numbers ...uint32) []byte {
	for _, n := range numbers {
		data = binary.AppendUvarint(data, uint64(n))
	}
	return data
}

// item returns the number of an id in a section, and writes it there if it is new.
func (s *saver) item(list *section, id uint32, write func() []byte) uint32 {
	if number, known := list.numbers[id]; known {
		return number
	}
	data := write()
	s.tick(4 + len(data)/4)
	s.borrow(24 + 3*int64(len(data)))
	if list.numbers == nil {
		list.numbers = map[uint32]uint32{}
	}
	number := uint32(len(list.numbers))
	list.numbers[id], list.data = number, append(list.data, data...)
	return number
}

func (s *saver) weight(w weight) uint32 {
	return s.item(&s.weights, uint32(w), func() []byte {
		data := s.encode(w)
		return append(appendNumbers(nil, uint32(len(data))), data...)
	})
}

// tuple returns 2k for the run from k on, and 2k+1 for tuple k of the list.
func (s *saver) tuple(t returnTuple) uint32 {
	if t&run != 0 {
		return 2 * uint32(t&^run)
	}
	return 1 + 2*s.item(&s.tuples, uint32(t), func() []byte {
		targets := s.engine.tuples.record(uint32(t))
		return appendNumbers(appendNumbers(nil, uint32(len(targets))), targets...)
	})
}

func (s *saver) grouping(g grouping) uint32 {
	return s.item(&s.groupings, uint32(g), func() []byte {
		if s.level(g) > 0 {
			a := s.aConnection(g)
			data := appendNumbers(nil, s.level(g), s.grouping(a))
			for middle := range s.exits(a) {
				b, returns := s.bConnection(g, middle)
				data = appendNumbers(data, s.grouping(b), s.tuple(returns))
			}
			return data
		}
		switch left, right := s.decide(g, 0), s.decide(g, 1); {
		case right.weight == zero:
			return appendNumbers(nil, 0, onlyLeft)
		case left.weight == zero:
			return appendNumbers(nil, 0, onlyRight)
		case left.class == right.class:
			return appendNumbers(nil, 0, dontCare, s.weight(right.weight))
		default:
			return appendNumbers(nil, 0, fork, s.weight(right.weight))
		}
	})
}
