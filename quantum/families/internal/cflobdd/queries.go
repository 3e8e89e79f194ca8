package cflobdd

import (
	"math"
	"math/rand/v2"
	"sort"

	"github.com/wcflobdd/wcfl/internal/baseline"
)

// exit follows an assignment through g. Variables past its end are 0.
func (p *Package) exit(g grouping, assignment []bool) uint32 {
	switch level := p.levelOf(g); {
	case p.exits(g) == 1 || len(assignment) == 0:
		return 0
	case level > 0:
		half := min(1<<(level-1), len(assignment))
		b := p.b(g, p.exit(p.a(g), assignment[:half]))
		return p.at(b.Label)[p.exit(b.Root, assignment[half:])]
	case assignment[0]:
		return 1
	default:
		return 0
	}
}

// Evaluate implements [baseline.Package].
func (p *Package) Evaluate(d Labelled, assignment []bool) baseline.Number {
	return p.at(d.Label)[p.exit(d.Root, assignment)]
}

// Size counts 1 for each grouping, 2 for each connection, the length of each distinct
// return tuple, and the length of the value tuple.
func (p *Package) Size(d Labelled) int {
	size, groupings, returns := len(p.at(d.Label)), map[grouping]bool{}, map[tuple]bool{}
	var visit func(g grouping)
	connect := func(c Labelled) {
		if size += 2; !returns[c.Label] {
			returns[c.Label], size = true, size+len(p.at(c.Label))
		}
		visit(c.Root)
	}
	visit = func(g grouping) {
		if groupings[g] {
			return
		}
		if groupings[g], size = true, size+1; p.levelOf(g) == 0 {
			return
		}
		connect(p.collapse(p.a(g), func(exit int) uint32 { return uint32(exit) }))
		for middle := range p.exits(p.a(g)) {
			connect(p.b(g, middle))
		}
	}
	visit(d.Root)
	return size
}

// StateSize is the Size of the matrix |d⟩⟨0…0|, which is how the paper's code holds a state.
func (p *Package) StateSize(d Labelled) int {
	widened := map[grouping]grouping{} // with a column variable after each, which it ignores
	var widen func(g grouping) grouping
	widen = func(g grouping) grouping {
		if p.levelOf(g) == 0 {
			return p.join(g, func(middle int) Labelled { return p.constant(0, uint32(middle)) }).Root
		}
		if _, done := widened[g]; !done {
			widened[g] = p.join(widen(p.a(g)), func(middle int) Labelled {
				b := p.b(g, uint32(middle))
				return Labelled{Root: widen(b.Root), Label: b.Label}
			}).Root
		}
		return widened[g]
	}
	firstColumn := p.power(p.table([]uint32{baseline.One, baseline.Zero, baseline.One, baseline.Zero}), p.level+1)
	return p.Size(p.combine(Labelled{Root: widen(d.Root), Label: d.Label}, firstColumn, p.numbers.Mul))
}

// ways has the paths from a grouping's entry to one exit.
type ways struct {
	log2Count float64
	level     uint32
	// bit is the variable's value at level 0, or either.
	bit   uint8
	steps []step
}

const either = 2

// step is a way through a middle vertex. below is the chance of this one or an earlier one.
type step struct {
	a, b  *ways
	below float64
}

func (w *ways) total() {
	w.log2Count = math.Inf(-1)
	for _, s := range w.steps {
		w.log2Count = baseline.Log2Sum(w.log2Count, s.a.log2Count+s.b.log2Count)
	}
	sum := 0.0
	for i, s := range w.steps {
		sum += math.Exp2(s.a.log2Count + s.b.log2Count - w.log2Count)
		w.steps[i].below = sum
	}
}

func (w *ways) choose(random *rand.Rand) *step {
	last := len(w.steps) - 1
	if last == 0 {
		return &w.steps[0]
	}
	x := random.Float64() * w.steps[last].below
	return &w.steps[sort.Search(last, func(i int) bool { return x < w.steps[i].below })]
}

// draw fills an assignment with one of the paths, all equally likely.
func (w *ways) draw(random *rand.Rand, assignment []bool) {
	switch {
	case len(assignment) == 0:
	case w.level == 0:
		assignment[0] = w.bit == 1 || w.bit == either && random.Uint64()&1 == 1
	default:
		s, half := w.choose(random), min(1<<(w.level-1), len(assignment))
		s.a.draw(random, assignment[:half])
		s.b.draw(random, assignment[half:])
	}
}

// Sampler implements [baseline.Package]. d must be zero where a padding variable is 1.
func (p *Package) Sampler(d Labelled) (draw func(*rand.Rand, []bool), log2Total float64) {
	known := map[grouping][]ways{p.fork: {{bit: 0}, {bit: 1}}, p.noDistinction[0]: {{log2Count: 1, bit: either}}}
	var count func(g grouping) []ways
	count = func(g grouping) []ways {
		if known[g] == nil {
			exits, middles := make([]ways, p.exits(g)), count(p.a(g))
			for middle := range middles {
				b := p.b(g, uint32(middle))
				onward := count(b.Root)
				for k, exit := range p.at(b.Label) {
					exits[exit].steps = append(exits[exit].steps, step{a: &middles[middle], b: &onward[k]})
				}
				p.spend(len(onward))
			}
			for i := range exits {
				exits[i].level = p.levelOf(g)
				exits[i].total()
			}
			known[g] = exits
		}
		return known[g]
	}
	// The squared terminal value counts as one more stretch of the path.
	exits, all := count(d.Root), new(ways)
	for exit, value := range p.at(d.Label) {
		if value != baseline.Zero {
			all.steps = append(all.steps, step{a: &exits[exit], b: &ways{log2Count: 2 * p.numbers.Log2Abs(value)}})
		}
	}
	all.total()
	return func(random *rand.Rand, assignment []bool) { all.choose(random).a.draw(random, assignment) }, all.log2Count
}
