package pathsum

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/internal/unitary"
	"github.com/wcflobdd/wcfl/internal/work"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/semifield"
	"github.com/wcflobdd/wcfl/semifield/cyclotomic"
	"github.com/wcflobdd/wcfl/semifield/float"
	"github.com/wcflobdd/wcfl/semifield/modular"
)

// Solver makes sums, and decides equations between them. It serves one goroutine.
type Solver struct {
	Context context.Context
	Poll    work.Poll
	// Budget covers the diagrams. Each sum stays within MaxMemory, unless that is 0.
	Budget    *core.Budget
	MaxMemory int64
	Seed      uint64
	// Log2ErrorBound is the chance of a wrong equality that may be taken. 0 allows only proofs.
	Log2ErrorBound float64
	// NoCyclotomic has diagrams work modulo a prime alone.
	NoCyclotomic bool
	// NoRules leaves all the work to the diagrams.
	NoRules bool

	meter work.Meter
}

// Within returns a solver that stops after that many polls, and leaves v able to go on.
func (v *Solver) Within(polls int) *Solver {
	bounded := *v
	bounded.Poll, bounded.meter = v.Poll.AtMost(polls), work.Meter{}
	return &bounded
}

// Equation says that two products of sums are equal. None has a free variable.
type Equation struct{ Left, Right []*Sum }

// Equals returns the equation a = b.
func Equals(a, b *Sum) Equation { return Equation{[]*Sum{a}, []*Sum{b}} }

// Answer says whether equations hold, with each unit of an angle but π as a formal variable.
type Answer struct {
	Holds bool
	// ErrorBound is the chance that Holds is wrongly true. A false one is never wrong.
	ErrorBound float64
	// Diagrams says that the rules did not suffice, and Modular that the diagrams worked modulo a prime.
	Diagrams, Modular bool
}

// ErrNoProof says that equations seem to hold, but that no number system within reach shows it.
var ErrNoProof = errors.New("no exact number system holds the angles of the path sum")

// Test is quick, and good for refuting: where it takes diagrams, it gives no error bound below 1.
func (v *Solver) Test(equations ...Equation) (Answer, error) {
	sums := sumsOf(equations)
	for _, s := range sums {
		s.Shrink()
	}
	if holds, ok := compareScalars(equations); ok {
		return Answer{Holds: holds}, nil
	}
	needs, _ := survey(sums)
	holds, _, err := v.modulo(needs, 0, 0, 0, v.Seed, equations)
	if exactly, ok := compareScalars(equations); ok {
		return Answer{Holds: exactly}, nil
	}
	return Answer{holds, 1, true, true}, err
}

// Decide gives the best guarantee that it can.
func (v *Solver) Decide(equations ...Equation) (Answer, error) {
	polls, counting := 0, *v
	counting.Poll = func() error { polls++; return v.Poll.AtMost(1)() }
	answer, err := counting.Test(equations...)
	if err != nil || !answer.Holds || !answer.Diagrams {
		return answer, err
	}
	sums := sumsOf(equations)
	needs, log2Degree := survey(sums)
	if len(needs.Variables) == 0 && !v.NoCyclotomic && (needs.Order.BitLen() <= cheapOrderBits || v.Log2ErrorBound == 0) {
		exact := v
		if v.Log2ErrorBound != 0 {
			exact = v.Within(256 + 4*polls)
		}
		holds, err := exact.exactly(needs, equations)
		var tooLarge *semifield.LimitError
		if err == nil || !errors.Is(err, work.ErrSpent) && !errors.As(err, &tooLarge) || v.Log2ErrorBound == 0 {
			return Answer{Holds: holds, Diagrams: true}, err
		}
	}
	if v.Log2ErrorBound == 0 {
		return Answer{}, ErrNoProof
	}
	// Times a power of √2, each side is a sum of at most 2^(height−1) monomials with roots of unity as coefficients.
	height := 1.0
	for _, e := range equations {
		for _, s := range slices.Concat(e.Left, e.Right) {
			height += float64(s.paths) + math.Abs(float64(s.rootTwos))/2
		}
	}
	for _, e := range equations {
		log2Degree += math.Log2(float64(max(len(e.Left)+len(e.Right), 1)))
	}
	bits := modular.BitsFor(needs.Order, height, log2Degree, v.Log2ErrorBound)
	answer.Holds, answer.ErrorBound, err = v.modulo(needs, bits, height, log2Degree, v.Seed+1, equations)
	return answer, err
}

// cheapOrderBits bounds the orders at which the inverses that diagrams need stay short.
const cheapOrderBits = 8

func sumsOf(equations []Equation) (sums []*Sum) {
	for _, e := range equations {
		for _, s := range slices.Concat(e.Left, e.Right) {
			if !slices.Contains(sums, s) {
				sums = append(sums, s)
			}
		}
	}
	return sums
}

// compareScalars decides equations if the rules have left no sum in them, or none in one that fails.
func compareScalars(equations []Equation) (holds, ok bool) {
	ok = true
	for _, e := range equations {
		var products [2]Scalar
		all := true
		for side, sums := range [2][]*Sum{e.Left, e.Right} {
			for _, s := range sums {
				factor, whole := s.Scalar()
				products[side], all = products[side].Times(factor), all && whole
			}
		}
		if all && !products[0].Equal(products[1]) {
			return false, true
		}
		ok = ok && all
	}
	return ok, ok
}

// survey finds what the angles of the sums need, which covers all that the rules
// can make of them. It also bounds the degree of each sum in the formal variables.
func survey(sums []*Sum) (needs unitary.Needs, log2Degree float64) {
	var gates []circuit.Gate
	for _, s := range sums {
		gates = append(append(gates, s.terms()...), circuit.Gate{Kind: circuit.GlobalPhase, Angle: s.constant.total().exact()})
	}
	needs = unitary.Survey(gates)
	denominators, degree := map[circuit.Unit]*big.Rat{}, new(big.Rat)
	for _, x := range needs.Variables {
		denominators[x.Unit] = new(big.Rat).SetInt(x.Denominator)
	}
	for _, g := range gates {
		for _, t := range g.Angle.Terms() {
			if d := denominators[t.Unit]; d != nil {
				exponent := new(big.Rat).Mul(t.Coefficient, d)
				degree.Add(degree, exponent.Abs(exponent))
			}
		}
	}
	if degree.Sign() == 0 {
		return needs, math.Inf(-1)
	}
	return needs, float64(degree.Num().BitLen() + 1)
}

// modulo compares modulo a prime of that many bits, or the cheapest if 0.
func (v *Solver) modulo(needs unitary.Needs, bits int, height, log2Degree float64, seed uint64, equations []Equation) (holds bool, bound float64, err error) {
	if err := v.meter.Err(); err != nil {
		return false, 0, err
	}
	if bits <= 64 {
		if field, err := modular.New(needs.Order, seed); err == nil {
			holds, err = compare(v, unitary.New(field, unitary.PhaseModulo(field, needs, seed)), equations)
			return holds, math.Exp2(max(field.Log2CollisionBound(height, log2Degree), -1000)), err
		}
	}
	field, err := modular.NewWideContext(v.Context, needs.Order, max(bits, needs.Order.BitLen()+32), seed)
	if err != nil {
		return false, 0, errors.Join(ErrNoProof, err)
	}
	holds, err = compare(v, unitary.New(field, unitary.PhaseModulo(field, needs, seed)), equations)
	return holds, math.Exp2(max(field.Log2CollisionBound(height, log2Degree), -1000)), err
}

func (v *Solver) exactly(needs unitary.Needs, equations []Equation) (bool, error) {
	field, err := cyclotomic.NewBig(needs.Order)
	if err != nil {
		return false, &semifield.LimitError{Reason: err.Error()}
	}
	return compare(v, unitary.New(field, unitary.PhaseIn(field)), equations)
}

func compare[W any](v *Solver, numbers *unitary.Gates[W], equations []Equation) (holds bool, err error) {
	f, values := numbers.Field(), map[*Sum]W{}
	tooLarge := semifield.Guard(func() {
		for _, e := range equations {
			products := [2]W{f.One(), f.One()}
			for side, sums := range [2][]*Sum{e.Left, e.Right} {
				for _, s := range sums {
					if _, known := values[s]; !known && err == nil {
						values[s], err = finish(v, numbers, s)
					}
					if err != nil {
						return
					}
					products[side] = f.Mul(products[side], values[s])
				}
			}
			if !f.Equal(products[0], products[1]) {
				return
			}
		}
		holds = true
	})
	return holds, errors.Join(tooLarge, err)
}

// Approximate returns the value of a sum in floating point, with no bound on its error.
func (v *Solver) Approximate(s *Sum) (value complex128, err error) {
	field, err := float.New(1e-13)
	if err != nil {
		return 0, err
	}
	tooLarge := semifield.Guard(func() {
		var w float.Value
		if w, err = finish(v, unitary.New(field, unitary.PhaseIn(field)), s); err == nil {
			z, exponent := field.Approx(w)
			shift := int(max(min(exponent, 4096), -4096))
			value = complex(math.Ldexp(real(z), shift), math.Ldexp(imag(z), shift))
		}
	})
	return value, errors.Join(tooLarge, err)
}

// finish returns the value of a sum, and leaves it in the form that gave it.
//
// Moves that make a sum grow may be the way to a great cancellation, or may ruin
// what diagrams would have found easy. So it takes turns between the rules, with
// ever more room, and diagrams of both the first form and the latest, with ever more work.
func finish[W any](v *Solver, numbers *unitary.Gates[W], s *Sum) (W, error) {
	value := func(s *Sum, poll work.Poll) (W, error) {
		manager := core.New(numbers.Field(), core.WithBudget(v.Budget), core.WithPoll(poll))
		defer manager.Close()
		return evaluate(v.Context, s, manager, numbers)
	}
	if s.Shrink(); s.settled || s.isZero || len(s.agenda.waiting) == 0 {
		s.settled = true
		return value(s, v.Poll)
	}
	first, cramped := v.Clone(s), true
	for room, polls := 2*s.size+trialSize, 32; ; room, polls = min(4*room, maxEntries), min(4*polls, math.MaxInt32) {
		if cramped {
			cramped = s.reduce(room)
		}
		for _, form := range [2]*Sum{s, first} {
			outOfPolls, left := false, polls+form.live/16
			result, err := value(form, func() error {
				if left--; left < 0 {
					outOfPolls = true
					return work.ErrSpent
				}
				return v.Poll.AtMost(1)()
			})
			if meter := s.meter; err == nil {
				*s = *form
				s.meter, s.settled = meter, true
			}
			if !outOfPolls {
				return result, err
			}
		}
	}
}
