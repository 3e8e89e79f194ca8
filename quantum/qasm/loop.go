package qasm

import (
	"math"

	"github.com/wcflobdd/wcfl/quantum/internal/expand"
	"github.com/wcflobdd/wcfl/quantum/internal/number"
)

// longLoop is the length from which a loop is sampled before it is counted.
const longLoop = 1 << 19

// loop is a `for` over constants.
type loop struct {
	variable *symbol
	typ      numberType
	values   *sequence
	body     []step
	tokens   float64
	// uniform says that every iteration expands to the same size.
	uniform bool
}

func (r *reader) parseLoop() statement {
	r.sawVersion3()
	before := r.tokens
	r.next()
	l := &loop{typ: r.parseType()}
	name, at := r.expectName("the name of the loop's variable")
	r.expect("in")
	l.values = r.parseLoopValues()
	l.tokens = float64(r.tokens - before)
	const deepest = 63 // loops from there on share a bit
	r.loops++
	own := variables(1) << min(r.loops, deepest)
	uses := own
	for _, e := range l.values.set {
		uses |= e.uses
	}
	r.scoped(func() {
		l.variable = r.declare(name, at, &symbol{uses: uses})
		l.body = r.parseBody()
	})
	if l.uniform = r.shape&own == 0; r.loops < deepest {
		r.shape &^= own
	}
	r.loops--
	return l
}

func (r *reader) parseLoopValues() *sequence {
	if r.token.text == "{" {
		return r.parseSet()
	}
	at := r.here()
	if !r.accept("[") {
		r.failHere("a `for` that is not over a range or a set is not supported")
	}
	_, values := r.parseSelection()
	if values == nil || values.first == nil || values.last == nil {
		r.job.FailAt(at, "expected a range such as [0:3]")
	}
	r.expect("]")
	return values
}

// progression evaluates the range. For a set, only its length counts.
func (l *loop) progression(r *reader) view {
	if l.values.set != nil {
		return view{length: int64(len(l.values.set))}
	}
	first, step := r.integer(l.values.first), r.stride(l.values)
	return view{start: first, step: step, length: rangeLength(first, step, r.integer(l.values.last))}
}

// enter sets the variable for the ith iteration.
func (l *loop) enter(r *reader, values view, i int64) {
	r.job.Poll()
	if r.binding == 0 {
		r.trimCaches()
	}
	value := number.Int(values.start + i*values.step)
	if l.values.set != nil {
		value = r.evaluate(l.values.set[i])
	}
	l.variable.value = r.convert(value, l.typ, false)
}

func (l *loop) cost(r *reader) expand.Cost {
	at := r.job.At
	values := l.progression(r)
	total := expand.Cost{Rounds: float64(values.length), Steps: l.tokens}
	if r.job.At = at; !l.uniform && values.length > longLoop {
		r.out.Check(total)
		least := l.leastSampled(r, values)
		r.job.At = at
		r.out.Check(total.Plus(least, float64(values.length)))
	}
	for i := int64(0); ; i++ {
		r.job.At = at
		if r.out.Check(total); i == values.length {
			return total
		}
		l.enter(r, values, i)
		if l.uniform {
			return total.Plus(r.cost(l.body...), float64(values.length))
		}
		total = total.Plus(r.cost(l.body...), 1)
	}
}

// leastSampled returns the least cost among some scattered iterations. It lets
// a loop far past a limit be refused without going through each of them.
func (l *loop) leastSampled(r *reader, values view) expand.Cost {
	const samples = 256
	least := expand.Cost{Gates: math.MaxFloat64, Steps: math.MaxFloat64, Rounds: math.MaxFloat64}
	for k := range samples {
		_, place := math.Modf(float64(k) * math.Phi)
		l.enter(r, values, int64(place*float64(values.length)))
		c := r.cost(l.body...)
		least = expand.Cost{Gates: min(least.Gates, c.Gates), Steps: min(least.Steps, c.Steps), Rounds: min(least.Rounds, c.Rounds)}
	}
	return least
}

func (l *loop) run(r *reader) {
	values := l.progression(r)
	for i := int64(0); i < values.length && len(l.body) > 0; i++ {
		l.enter(r, values, i)
		r.run(l.body...)
	}
}
