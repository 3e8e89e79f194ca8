package props

import (
	"slices"

	"github.com/leanovate/gopter"

	"github.com/wcflobdd/wcfl/canon"
)

// sample is a case: trees of one height, and what to do with them.
type sample[W any] struct {
	trees []canon.Tree[W]
	steps []step
	stress
}

// stress makes a case take the paths that small diagrams seldom do.
type stress struct {
	// tinyCaches is caches of a few entries, and a collection after every step.
	tinyCaches bool
	// collecting is full caches, and the manager's own collection before every operation.
	collecting bool
	// interrupted is operations stopped half-way, and then run again.
	interrupted bool
}

func (c *choices) stress() stress {
	memory := c.below(4)
	return stress{tinyCaches: memory == 1, collecting: memory == 2, interrupted: c.flip()}
}

// String spares gopter from printing every case that it draws.
func (*sample[W]) String() string { return "case" }

// generator makes a gopter generator of a way to draw cases. They shrink as long as wanted says so.
func (k *kit[W]) generator(draw func(*choices) *sample[W], wanted func() bool) gopter.Gen {
	shrinker := func(value any) gopter.Shrink {
		if !wanted() {
			return gopter.NoShrink
		}
		s := value.(*sample[W])
		pending := slices.Concat(s.cuts(), k.simplerLeaves(s), s.simplerSteps())
		return func() (any, bool) {
			if len(pending) == 0 || !wanted() {
				return nil, false
			}
			simpler := &sample[W]{slices.Clone(s.trees), slices.Clone(s.steps), s.stress}
			pending[0](simpler)
			pending = pending[1:]
			return simpler, true
		}
	}
	return func(parameters *gopter.GenParameters) *gopter.GenResult {
		return gopter.NewGenResult(draw(&choices{random: parameters.Rng}), shrinker)
	}
}

// edit makes a copy of a sample simpler. It may replace trees, and must not write to them.
type edit[W any] func(*sample[W])

// cuts drop a step, a kind of stress or a variable.
func (s *sample[W]) cuts() (edits []edit[W]) {
	for i := len(s.steps) - 1; i >= 0 && len(s.steps) > 1; i-- {
		edits = append(edits, func(s *sample[W]) { s.steps = slices.Delete(s.steps, i, i+1) })
	}
	if s.tinyCaches {
		edits = append(edits, func(s *sample[W]) { s.tinyCaches = false })
	}
	if s.collecting {
		edits = append(edits, func(s *sample[W]) { s.collecting = false })
	}
	if s.interrupted {
		edits = append(edits, func(s *sample[W]) { s.interrupted = false })
	}
	if len(s.trees) == 0 || len(s.trees[0]) == 2 {
		return edits
	}
	for mask := len(s.trees[0]) / 2; mask > 0; mask /= 2 {
		for _, kept := range []int{0, mask} {
			edits = append(edits, func(s *sample[W]) {
				for i, tree := range s.trees {
					s.trees[i] = nil
					for index, leaf := range tree {
						if index&mask == kept {
							s.trees[i] = append(s.trees[i], leaf)
						}
					}
				}
			})
		}
	}
	return edits
}

// maxBlocks bounds the subtrees of one height that are simplified one by one.
const maxBlocks = 64

// simplerLeaves fill a subtree with zero, or put an early weight of the palette for later ones.
func (k *kit[W]) simplerLeaves(s *sample[W]) (edits []edit[W]) {
	simple := append([]W{k.field.Zero()}, k.palette[:min(3, len(k.palette))]...)
	rank := func(w W) int {
		if i := slices.IndexFunc(simple, func(v W) bool { return k.field.Equal(v, w) }); i >= 0 {
			return i
		}
		return len(simple)
	}
	for i, tree := range s.trees {
		ranks := mapped(tree, rank)
		for width := len(tree); width > 0 && width >= len(tree)/maxBlocks; width /= 2 {
			for start := 0; start < len(tree); start += width {
				for lower := range slices.Max(ranks[start : start+width]) {
					edits = append(edits, func(s *sample[W]) {
						s.trees[i] = slices.Clone(tree)
						for j := start; j < start+width; j++ {
							if ranks[j] > lower {
								s.trees[i][j] = simple[lower]
							}
						}
					})
				}
			}
		}
	}
	return edits
}

// simplerSteps clear the end of a tape, or lower one choice.
func (s *sample[W]) simplerSteps() (edits []edit[W]) {
	for i, tape := range s.steps {
		for start := 1; start < tapeLength; start *= 2 {
			if slices.Max(tape[start:]) > 0 {
				edits = append(edits, func(s *sample[W]) { clear(s.steps[i][start:]) })
			}
		}
		for at, choice := range tape {
			for lower := range min(choice, 3) {
				edits = append(edits, func(s *sample[W]) { s.steps[i][at] = lower })
			}
		}
	}
	return edits
}
