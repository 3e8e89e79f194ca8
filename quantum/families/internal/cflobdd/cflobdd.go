// Package cflobdd implements plain CFLOBDDs (Sistla, Chaudhuri and Reps, TOPLAS 2024).
// They have no weights: a path's value is the terminal value of the exit that it reaches.
//
// A grouping at level k reads 2^k variables, the first half by its A-connection and
// the second by the B-connection of the middle vertex that this leads to. Exits and
// middle vertices are numbered in the order in which the least assignments reach
// them, and no two middle vertices go on alike. That makes the form canonical.
package cflobdd

import (
	"math/bits"
	"slices"

	"github.com/wcflobdd/wcfl/internal/baseline"
)

// grouping names the tuple (level, exits, A, B₀, returns₀, B₁, returns₁, …). At level
// 0 it has no connections. The A-connection's return tuple is always the identity.
type grouping = tuple

const (
	levelWord = iota
	exitsWord
	aWord
	bWords
)

// Labelled is a grouping, as its Root, and a tuple with a label for each exit. The
// labels may be terminal values, a caller's exits, or anything else that has a name.
type Labelled = baseline.Diagram

// Package is a [baseline.Package]. Its variables are padded to a power of two.
type Package struct {
	numbers *baseline.Numbers
	limits  baseline.Limits
	level   uint32
	tuples
	cache baseline.Cache
	// noDistinction has, by level, the grouping with one exit.
	noDistinction []grouping
	// crossedFork is a fork at which [Package.product] negates the variable for its second operand.
	fork, crossedFork grouping
	// idle has scratch space for the recursions.
	idle            []*scratch
	work, checkedAt int
	collectAt       int64
}

type scratch struct {
	numbering
	words, list []uint32
}

// New returns a package for functions of that many variables.
func New(variables int, numbers *baseline.Numbers, limits baseline.Limits) *Package {
	p := &Package{numbers: numbers, limits: limits, level: uint32(bits.Len(uint(max(variables, 2) - 1))), collectAt: limits.NextCollection(0)}
	p.start(newTuples(1024, 256))
	return p
}

func (p *Package) start(t tuples) {
	p.tuples = t
	p.cache.Reserve(p.count)
	p.cache.Clear()
	p.fork, p.crossedFork = p.name([]uint32{0, 2}), p.name([]uint32{0, 2, 0})
	p.noDistinction = append(p.noDistinction[:0], p.name([]uint32{0, 1}))
	for level := range p.level + 1 { // one more for [Package.StateSize]
		below := p.noDistinction[level]
		p.noDistinction = append(p.noDistinction, p.name([]uint32{level + 1, 1, below, below, p.name([]uint32{0})}))
	}
}

func (p *Package) levelOf(g grouping) uint32 { return p.words[g+levelWord] }
func (p *Package) exits(g grouping) uint32   { return p.words[g+exitsWord] }
func (p *Package) a(g grouping) grouping     { return p.words[g+aWord] }

func (p *Package) b(g grouping, middle uint32) Labelled {
	return Labelled{Root: p.words[g+bWords+2*middle], Label: p.words[g+bWords+2*middle+1]}
}

func (p *Package) borrow() *scratch {
	last := len(p.idle) - 1
	if last < 0 {
		return new(scratch)
	}
	s := p.idle[last]
	p.idle, s.words, s.list = p.idle[:last], s.words[:0], s.list[:0]
	s.reset()
	return s
}

func (p *Package) giveBack(s *scratch) {
	p.idle = append(p.idle, s)
	p.spend(1 + len(s.keys) + len(s.list))
}

func (p *Package) spend(work int) {
	if p.work += work; p.work-p.checkedAt > 4096 {
		p.checkedAt = p.work
		p.cache.Reserve(p.count)
		p.limits.Check(p.bytes() + 4*int64(cap(p.words)-len(p.words)) + 8*int64(len(p.slots)) + p.cache.Bytes())
	}
}

func (p *Package) bytes() int64 { return 4*int64(len(p.words)) + p.numbers.Bytes() }

// constant is the function that has one label.
func (p *Package) constant(level, label uint32) Labelled {
	return Labelled{Root: p.noDistinction[level], Label: p.name([]uint32{label})}
}

// collapse returns the canonical form of g with these labels, which may repeat.
func (p *Package) collapse(g grouping, label func(exit int) uint32) Labelled {
	s := p.borrow()
	for exit := range int(p.exits(g)) {
		s.list = append(s.list, s.of(key{label(exit)}))
	}
	for _, k := range s.keys {
		s.words = append(s.words, k[0])
	}
	result := Labelled{Root: p.reduce(g, s.list, len(s.keys)), Label: p.name(s.words)}
	p.giveBack(s)
	return result
}

// relabel applies f to each label.
func (p *Package) relabel(d Labelled, f func(label uint32) uint32) Labelled {
	labels := p.at(d.Label)
	return p.collapse(d.Root, func(exit int) uint32 { return f(labels[exit]) })
}

// join returns the canonical function that calls a, and then next(exit of a).
func (p *Package) join(a grouping, next func(middle int) Labelled) Labelled {
	// The distinct continuations, in order, become the middle vertices.
	middles, s := p.borrow(), p.borrow()
	for middle := range int(p.exits(a)) {
		b := next(middle)
		middles.list = append(middles.list, middles.of(key{b.Root, b.Label}))
	}
	s.words = append(s.words, p.levelOf(a)+1, 0, p.reduce(a, middles.list, len(middles.keys)))
	for _, b := range middles.keys {
		s.list = s.list[:0]
		for _, label := range p.at(b[1]) {
			s.list = append(s.list, s.of(key{label}))
		}
		s.words = append(s.words, b[0], p.name(s.list))
	}
	s.words[exitsWord], s.list = uint32(len(s.keys)), s.list[:0]
	for _, k := range s.keys {
		s.list = append(s.list, k[0])
	}
	result := Labelled{Root: p.name(s.words), Label: p.name(s.list)}
	p.giveBack(s)
	p.giveBack(middles)
	return result
}

// reduce is the paper's Reduce: it merges the exits of each class. The classes are
// numbered by first occurrence, so the exits of the result are the classes.
func (p *Package) reduce(g grouping, classes []uint32, count int) grouping {
	switch count {
	case len(classes):
		return g
	case 1:
		return p.noDistinction[p.levelOf(g)]
	}
	k := baseline.Key{Op: opReduce, A: g, B: p.name(classes)}
	result, known := p.cache.Get(k)
	if !known {
		result = p.cache.Put(k, p.join(p.a(g), func(middle int) Labelled {
			return p.relabel(p.b(g, uint32(middle)), func(exit uint32) uint32 { return classes[exit] })
		}))
	}
	return result.Root
}

// Collect implements [baseline.Package], by copying d to a new table.
func (p *Package) Collect(d Labelled) Labelled {
	if p.bytes() < p.collectAt {
		return d
	}
	old, moved := p.tuples, map[grouping]grouping{}
	p.start(newTuples(len(old.words), len(old.slots)))
	var move func(g grouping) grouping
	move = func(g grouping) grouping {
		if _, done := moved[g]; !done {
			words := slices.Clone(old.at(g))
			for i := aWord; i < len(words); i++ {
				if i == aWord || (i-bWords)%2 == 0 {
					words[i] = move(words[i])
				} else {
					words[i] = p.name(old.at(words[i]))
				}
			}
			moved[g] = p.name(words)
		}
		return moved[g]
	}
	d = Labelled{Root: move(d.Root), Label: p.name(old.at(d.Label))}
	p.numbers.Keep(func(keep func(baseline.Number)) {
		for _, value := range p.at(d.Label) {
			keep(value)
		}
	})
	p.collectAt = p.limits.NextCollection(p.bytes())
	return d
}
