package sim

import (
	"fmt"
	"math"
	"slices"

	"github.com/wcflobdd/wcfl/core"
)

// tally counts outcomes, and keeps the output within its limit.
type tally struct {
	counts       map[string]int
	shots        int
	bytes, limit int64
}

// entryBytes is about what an entry of the output takes beyond its text.
const entryBytes = 96

func (t *tally) reserve(bytes int) {
	if t.bytes += int64(bytes) + entryBytes; t.bytes > t.limit {
		t.refuse()
	}
}

func (t *tally) refuse() {
	check(fmt.Errorf("%w of %d bytes for counts and amplitudes; ask for fewer", core.ErrMemory, t.limit))
}

func (t *tally) add(outcome []byte, shots int) {
	if shots == 0 {
		return
	}
	t.shots += shots
	known := len(t.counts)
	if t.counts[string(outcome)] += shots; len(t.counts) > known {
		t.reserve(len(outcome))
	}
}

// outcome writes the classical bits.
func (s *machine[W]) outcome() []byte {
	outcome := slices.Clone(s.blank)
	for bit, place := range s.place {
		outcome[place] += byte(index(s.bits[bit]))
	}
	return outcome
}

// sample makes the final measurements of the current branch.
func (s *machine[W]) sample() {
	outcome := s.outcome()
	if len(s.readouts) == 0 {
		s.tally.add(outcome, s.shots)
		return
	}
	s.settle()
	record := func(assignment []bool, shots int) {
		for _, r := range s.readouts {
			outcome[r.place] = '0' + byte(index(assignment[s.variable[r.qubit]]))
		}
		s.tally.add(outcome, shots)
	}
	if s.array != nil {
		s.array.sample(s.random, s.shots, record)
		return
	}
	if s.shareOut(record) {
		return
	}
	if s.outcomesOverflow(len(outcome)) {
		s.tally.refuse()
	}
	sampler := must(s.m.Sampler(s.ctx, s.diagram, core.BySquaredMagnitude))
	var assignment []bool
	for shot := range s.shots {
		if s.checkContext(); shot%64 == 0 {
			s.showProgress()
		}
		assignment = sampler.Sample(s.random, assignment)
		record(assignment, 1)
	}
}

// outcomesOverflow reports whether the shots are all but sure to give more distinct outcomes than the
// tally holds. Drawing until it is full would take as long as the largest run that succeeds.
func (s *machine[W]) outcomesOverflow(outcomeBytes int) bool {
	tooMany := s.tally.limit/int64(outcomeBytes+entryBytes) + 1
	if int64(s.shots) < tooMany {
		return false
	}
	source := map[int32]int32{} // the last measurement into a bit is the one that shows
	for _, r := range s.readouts {
		source[r.place] = r.qubit
	}
	shown, hidden := make([]bool, len(s.variable)), len(s.variable)
	for _, qubit := range source {
		hidden -= index(!shown[qubit])
		shown[qubit] = true
	}
	// Two of n shots agree with a chance below n² times that of the likeliest outcome.
	const log2Risk = -64
	log2Pairs := 2 * math.Log2(float64(tooMany))
	if log2Pairs-float64(len(s.variable)-hidden) > log2Risk {
		return false
	}
	_, greatest, err := s.m.MaxEntry(s.ctx, s.diagram)
	check(err)
	log2Likeliest := 2*s.log2Abs(greatest) - s.log2Abs(must(s.m.SquaredNorm(s.ctx, s.diagram))) + float64(hidden)
	return log2Pairs+log2Likeliest <= log2Risk
}

// shareOut serves a state with far fewer non-zero amplitudes than shots, by one
// binomial draw for each. It reports false for any other state.
func (s *machine[W]) shareOut(record func(assignment []bool, shots int)) bool {
	const shotsPerEntry, mostEntries = 32, 1 << 10
	most := min(s.shots/shotsPerEntry, mostEntries)
	if most == 0 || support(must(s.m.Structure(s.ctx, s.diagram)), s.field.Equal, s.zero) > float64(most) {
		return false
	}
	var weights []float64
	check(s.m.Entries(s.ctx, s.diagram, func(_ []bool, value W) bool {
		weights = append(weights, 2*s.log2Abs(value))
		return true
	}))
	if len(weights) == 0 {
		return false
	}
	// rest[i] sums the weights from i on, so the last entry takes all that is left.
	top, rest := slices.Max(weights), make([]float64, len(weights)+1)
	for i := len(weights) - 1; i >= 0; i-- {
		weights[i] = math.Exp2(weights[i] - top)
		rest[i] = rest[i+1] + weights[i]
	}
	i, left := 0, s.shots
	check(s.m.Entries(s.ctx, s.diagram, func(assignment []bool, _ W) bool {
		shots := binomial(s.random, left, weights[i]/rest[i])
		record(assignment, shots)
		i, left = i+1, left-shots
		return left > 0
	}))
	return true
}

// support counts the assignments at which a diagram is not zero, up to +Inf.
func support[W any](d core.Structure[W], equal func(a, b W) bool, zero W) (count float64) {
	paths := make([][]float64, len(d.Groupings))
	for i, g := range d.Groupings {
		paths[i] = make([]float64, g.Exits)
		if g.Level == 0 {
			paths[i][0] += float64(index(!equal(g.Left, zero)))
			paths[i][g.Exits-1] += float64(index(!equal(g.Right, zero)))
		}
		for middle, b := range g.B {
			for k, exit := range b.Returns {
				if first, second := paths[g.A.Grouping][middle], paths[b.Grouping][k]; first > 0 && second > 0 {
					paths[i][exit] += first * second
				}
			}
		}
	}
	for _, n := range paths[len(paths)-1] {
		count += n
	}
	return count
}
