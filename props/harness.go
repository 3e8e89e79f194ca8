package props

import (
	"errors"

	"github.com/wcflobdd/wcfl/canon"
	"github.com/wcflobdd/wcfl/core"
)

// harness is a trial with a manager, whose results it compares with the oracle's.
type harness[W any] struct {
	*trial[W]
	m    manager[W]
	core *core.Manager[W]
	stress
	// strict makes a failure of a diagram that only rounding keeps from being canonical.
	strict bool
	interruption[W]
}

// tinyCacheEntries is the entries of each cache under stress.
const tinyCacheEntries = 2

func (t *trial[W]) newHarness(s stress) *harness[W] {
	h := &harness[W]{trial: t, stress: s, strict: t.exact()}
	options := t.managerOptions()
	if s.tinyCaches {
		t.note("with caches of %d entries, and a collection after every step", tinyCacheEntries)
		options = append(options, core.WithCacheLimit(tinyCacheEntries))
	}
	if s.collecting {
		t.note("with an automatic collection before every operation")
		options = append(options, core.WithGarbageLimit(0))
	}
	if s.interrupted {
		t.note("with operations cancelled half-way and run again")
		options = append(options, core.WithPoll(h.poll))
	}
	t.property = "New"
	h.core = core.New(t.field, options...)
	h.m = t.wrap(h.core)
	if s.interrupted {
		h.prepareInterruptions()
	}
	return h
}

func (k *kit[W]) managerOptions() []core.Option {
	if k.options.MemoryLimit == 0 {
		return nil
	}
	return []core.Option{core.WithMemoryLimit(k.options.MemoryLimit)}
}

// call runs an operation under the harness's stress, and requires it to succeed.
func call[W, T any](h *harness[W], operation func() (T, error)) T {
	result, err := tryCall(h, operation)
	h.succeed(err)
	return result
}

// tryCall is call for an operation that may fail.
func tryCall[W, T any](h *harness[W], operation func() (T, error)) (result T, err error) {
	err = errInterrupted
	// Each attempt gets further, and finds what the last one left in the caches.
	for attempt := 0; h.interrupted && attempt < maxInterruptions && errors.Is(err, errInterrupted); attempt++ {
		h.interrupt(attempt, func() error {
			result, err = operation()
			return err
		})
	}
	if errors.Is(err, errInterrupted) {
		result, err = operation()
	}
	if h.tinyCaches {
		h.core.Collect()
	}
	return result, err
}

// must is for the operations that only serve a check.
func (h *harness[W]) must(d core.Diagram[W], err error) core.Diagram[W] {
	h.succeed(err)
	return d
}

func (h *harness[W]) equal(x, y core.Diagram[W]) bool {
	same, err := x.Equal(y)
	h.succeed(err)
	return same
}

// structure spells d out, and requires the ten invariants of it.
func (h *harness[W]) structure(d core.Diagram[W]) core.Structure[W] {
	s, err := h.m.Structure(h.ctx, d)
	h.succeed(err)
	h.succeed(canon.Check(h.field, s))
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
func (h *harness[W]) verify(d core.Diagram[W], want dense[W]) dense[W] {
	s := h.structure(d)
	got := h.unfold(s)
	h.requireLeaves(got, want)
	h.require(d.Variables() == s.Variables && d.Level() == s.Groupings[len(s.Groupings)-1].Level,
		"the diagram says that it has %d variables and level %d", d.Variables(), d.Level())

	folded := h.fold(want.tree())
	imported := h.must(h.core.Reduce(h.ctx, folded))
	defer imported.Release()
	isomorphic, equal := canon.Isomorphic(h.field, s, folded), h.equal(d, imported)
	if h.tally.Diagrams++; !isomorphic || !equal {
		h.tally.Split++
		h.require(!h.strict, "one function has two diagrams: this one has %s, and the fold has %s", h.outline(s), h.outline(folded))
	}
	return h.dense(got)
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
