package props

import (
	"errors"

	"github.com/wcflobdd/wcfl/canon"
	"github.com/wcflobdd/wcfl/core"
)

// bench is a trial with a manager, whose results it compares with the oracle's.
type bench[W any] struct {
	*trial[W]
	m    manager[W]
	core *core.Manager[W]
	hardship
	// strict makes a failure of a diagram that only rounding keeps from being canonical.
	strict bool
	interruption[W]
}

// starvedCache is the entries of each cache in a starved manager.
const starvedCache = 2

func (t *trial[W]) newBench(h hardship) *bench[W] {
	b := &bench[W]{trial: t, hardship: h, strict: t.exact()}
	options := t.managerOptions()
	if h.starved {
		t.note("with caches of %d entries, and a collection after every step", starvedCache)
		options = append(options, core.WithCacheLimit(starvedCache))
	}
	if h.interrupted {
		t.note("with operations cancelled half-way and run again")
		options = append(options, core.WithPoll(b.poll))
	}
	t.property = "New"
	b.core = core.New(t.field, options...)
	b.m = t.wrap(b.core)
	if h.interrupted {
		b.prepareInterruptions()
	}
	return b
}

func (k *kit[W]) managerOptions() []core.Option {
	if k.options.MemoryLimit == 0 {
		return nil
	}
	return []core.Option{core.WithMemoryLimit(k.options.MemoryLimit)}
}

// call runs an operation under the bench's hardships, and requires it to succeed.
func call[W, T any](b *bench[W], operation func() (T, error)) T {
	result, err := endure(b, operation)
	b.succeed(err)
	return result
}

// endure is call for an operation that may fail.
func endure[W, T any](b *bench[W], operation func() (T, error)) (result T, err error) {
	err = errInterrupted
	// Each attempt gets further, and finds what the last one left in the caches.
	for attempt := 0; b.interrupted && attempt < maxInterruptions && errors.Is(err, errInterrupted); attempt++ {
		b.interrupt(attempt, func() error {
			result, err = operation()
			return err
		})
	}
	if errors.Is(err, errInterrupted) {
		result, err = operation()
	}
	if b.starved {
		b.core.Collect()
	}
	return result, err
}

// must is for the operations that only serve a check.
func (b *bench[W]) must(d core.Diagram[W], err error) core.Diagram[W] {
	b.succeed(err)
	return d
}

func (b *bench[W]) equal(x, y core.Diagram[W]) bool {
	same, err := x.Equal(y)
	b.succeed(err)
	return same
}

// structure spells d out, and requires the ten invariants of it.
func (b *bench[W]) structure(d core.Diagram[W]) core.Structure[W] {
	s, err := b.m.Structure(b.ctx, d)
	b.succeed(err)
	b.succeed(canon.Check(b.field, s))
	return s
}

func (t *trial[W]) fold(tree canon.Tree[W]) core.Structure[W] {
	s, err := canon.Fold(t.watchedField(), tree)
	t.succeed(err)
	return s
}

func (t *trial[W]) unfold(s core.Structure[W]) canon.Tree[W] {
	tree, err := canon.Unfold(t.watchedField(), s)
	t.succeed(err)
	return tree
}

func (t *trial[W]) requireLeaves(got canon.Tree[W], want dense[W]) {
	t.require(len(got) == len(want), "the result has %d variables, and should have %d", got.Variables(), want.variables())
	for i := range want {
		if !t.near(got[i], want[i]) {
			t.require(false, "the result is %v, and should be %v; entry %d differs", t.show(got...), t.show(want.tree()...), i)
		}
	}
}

// verify requires d to have the oracle's values and to be their fold. It returns
// d's own values, so that rounding errors do not add up from step to step.
func (b *bench[W]) verify(d core.Diagram[W], want dense[W]) dense[W] {
	s := b.structure(d)
	got := b.unfold(s)
	b.requireLeaves(got, want)
	b.require(d.Variables() == s.Variables && d.Level() == s.Groupings[len(s.Groupings)-1].Level,
		"the diagram says that it has %d variables and level %d", d.Variables(), d.Level())

	folded := b.fold(want.tree())
	imported := b.must(b.core.Reduce(b.ctx, folded))
	defer imported.Release()
	isomorphic, equal := canon.Isomorphic(b.field, s, folded), b.equal(d, imported)
	if b.tally.Diagrams++; !isomorphic || !equal {
		b.tally.Split++
		b.require(!b.strict, "one function has two diagrams: this one has %s, and the fold has %s", b.outline(s), b.outline(folded))
	}
	return b.dense(got)
}

// outline is enough of a structure to see how it differs from another.
func (t *trial[W]) outline(s core.Structure[W]) text {
	return func() string {
		var weights []W
		for _, g := range s.Groupings {
			if g.Level == 0 {
				weights = append(weights, g.Right)
			}
		}
		return "the factor " + t.show(s.Factor).String() + " and the 1-edges " + t.show(weights...).String()
	}
}
