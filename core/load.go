package core

import (
	"context"
	"encoding/binary"
	"fmt"
	"io"
	"slices"
)

// Load reads to the end of r, and returns the very diagram that [Manager.Save]
// wrote. The manager's number system must have the name that the file gives, which
// [SavedSystem] tells. Anything else, and a file that is cut or damaged, is [ErrFormat].
func (m *Manager[W]) Load(ctx context.Context, r io.Reader) (Diagram[W], error) {
	codec, system, err := m.codec()
	if err != nil {
		return Diagram[W]{}, err
	}
	body, err := m.readFile(ctx, r, system)
	if err != nil {
		return Diagram[W]{}, err
	}
	variables, _ := binary.Uvarint(body)
	if variables < 1 || variables > MaxVariables {
		return Diagram[W]{}, badFile("a diagram has 1 to %d variables", MaxVariables)
	}
	return m.build(ctx, int(variables), func() proto {
		l := loader{engine: &m.engine, body: body, snaps: m.weights.tolerant != nil}
		return l.diagram(func(data []byte) (weight, error) {
			value, err := codec.Decode(data)
			if err != nil {
				return zero, err
			}
			return m.weights.intern(value), nil
		})
	})
}

// loader reads a body, and trusts none of it: a checksum is no proof of who wrote it.
//
// It checks each structural invariant that records can break, so what it builds
// is canonical, and it refuses what it would have to reduce, which could take
// time and memory out of all proportion to the file.
type loader struct {
	*engine
	body []byte
	at   int
	// snaps says that distinct weights may become one, and so may middle vertices.
	snaps     bool
	weights   []weight
	tuples    []savedTuple
	groupings []grouping
}

// savedTuple is a return tuple that reaches the exits up to end-1. It takes new
// exits in order (invariant 2b) if its caller has seen at least the first needs.
type savedTuple struct {
	tuple              returnTuple
	length, needs, end uint32
}

func (l *loader) require(holds bool, problem string) {
	if !holds {
		panic(bailOut{badFile("%s, before byte %d of the body", problem, l.at)})
	}
}

// below reads a number that must be less than a limit.
func (l *loader) below(limit int, what string) uint32 {
	l.tick(1)
	n, size := binary.Uvarint(l.body[l.at:])
	l.require(size > 0, "a number is cut short or too long")
	if l.at += size; n >= uint64(limit) {
		l.require(false, what+" is out of range")
	}
	return uint32(n)
}

// count reads how many things follow, of which each takes a byte or more.
func (l *loader) count() uint32 {
	n := l.below(len(l.body), "a count")
	l.require(int(n) <= len(l.body)-l.at, "a count is out of range")
	return n
}

func (l *loader) diagram(decode func([]byte) (weight, error)) (p proto) {
	l.borrow(int64(len(l.body)))
	variables := int(l.below(MaxVariables+1, "the number of variables"))
	for range l.count() {
		length := int(l.count())
		w, err := decode(l.body[l.at : l.at+length : l.at+length])
		if l.at += length; err != nil {
			panic(bailOut{fmt.Errorf("%w: weight %d: %w", ErrFormat, len(l.weights), err)})
		}
		l.require(w != zero, "a weight is zero")
		l.tick(16 + length)
		l.borrow(8)
		l.weights = append(l.weights, w)
	}
	for range l.count() {
		l.tuples = append(l.tuples, l.listedTuple())
	}
	for range l.count() {
		l.borrow(8)
		l.groupings = append(l.groupings, l.grouping(levelOf(variables)))
	}
	if len(l.groupings) > 0 {
		p = proto{l.groupings[len(l.groupings)-1], l.weight()}
		l.require(l.level(p.head) == levelOf(variables) && l.exits(p.head) == 1, "the last grouping is no head-grouping")
		l.require(l.pinPadding(p, variables) == p, "a padding variable is not pinned to 0")
	}
	l.require(l.at == len(l.body), "the diagram ends early")
	return p
}

func (l *loader) weight() weight { return l.weights[l.below(len(l.weights), "a weight")] }

func (l *loader) listedTuple() savedTuple {
	length := l.count()
	l.require(length > 0, "a return tuple is empty")
	l.borrow(32 + 8*int64(length))
	targets := make([]uint32, length)
	for i := range targets {
		targets[i] = l.below(len(l.body), "an exit")
	}
	t := savedTuple{tuple: l.returnTuple(targets), length: length, end: slices.Max(targets) + 1}
	// The exits from needs to end-1 are the longest final run that comes in order.
	t.needs = t.end
	for _, target := range slices.Backward(targets) {
		if target+1 == t.needs {
			t.needs--
		}
	}
	slices.Sort(targets)
	l.require(len(slices.Compact(targets)) == int(length), "a return tuple has an exit twice")
	return t
}

func (l *loader) tuple(length uint32) savedTuple {
	n := l.below(min(2*len(l.body), maxWords), "a return tuple")
	if n%2 == 0 {
		return savedTuple{run | returnTuple(n/2), length, n / 2, n/2 + length}
	}
	l.require(int(n/2) < len(l.tuples) && l.tuples[n/2].length == length, "a return tuple does not fit its callee")
	return l.tuples[n/2]
}

func (l *loader) callee(level uint32) grouping {
	g := l.groupings[l.below(len(l.groupings), "a callee")]
	l.require(l.level(g)+1 == level, "a callee is not one level down")
	return g
}

func (l *loader) grouping(highest uint32) grouping {
	level := l.below(int(highest)+1, "a level")
	if level == 0 {
		return l.levelZero()
	}
	f, a, exits := l.begin(level), l.callee(level), uint32(0)
	for range l.exits(a) {
		b := l.callee(level)
		t := l.tuple(l.exits(b))
		l.require(t.needs <= exits, "a return tuple takes new exits out of order")
		exits = max(exits, t.end)
		// Each exit is a middle vertex somewhere above, and that takes bytes.
		l.require(int(exits) <= len(l.body), "a grouping has too many exits")
		f.entries = append(f.entries, edge{one, f.middles.class(pair(uint32(b), uint32(t.tuple)))})
	}
	l.require(len(f.middles.keys) == len(f.entries) || l.snaps, "two middle vertices are the same")
	return l.compose(f, level, proto{a, one}, int(exits)).head
}

func (l *loader) levelZero() grouping {
	switch l.below(int(fork)+1, "the kind of a grouping") {
	case onlyLeft:
		return l.vector(one, zero).head
	case onlyRight:
		return l.vector(zero, one).head
	case dontCare:
		return l.vector(one, l.weight()).head
	default:
		return l.decision(edge{one, 0}, edge{l.weight(), 1}).head
	}
}
