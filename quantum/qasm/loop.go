package qasm

import (
	"math"

	"github.com/wcflobdd/wcfl/quantum/internal/expand"
	"github.com/wcflobdd/wcfl/quantum/internal/number"
	"github.com/wcflobdd/wcfl/quantum/qasm/internal/logic"
)

// longLoop is the length from which a loop is sampled before it is counted.
const longLoop = 1 << 19

// loop is a `for` over values that are known.
type loop struct {
	variable *symbol
	typ      typeName
	// It runs over a range or a set, over an array, or else over the bits of a value.
	values *sequence
	array  *symbol
	bits   *expression
	body   []step
	tokens float64
	// uniform says that every iteration expands to the same size.
	uniform  bool
	stateful bool
}

func (r *reader) parseLoop() statement {
	r.sawVersion3()
	before, effects := r.tokens, r.effects
	r.next()
	l := &loop{typ: r.parseType()}
	name, at := r.expectName("the name of the loop's variable")
	r.expect("in")
	uses := r.parseLoopValues(l)
	l.tokens = float64(r.tokens - before)
	const deepest = 62 // loops from there on share a bit
	r.loops++
	own := variables(1) << min(r.loops, deepest)
	r.scoped(func() {
		l.variable = r.declare(name, at, &symbol{uses: own | uses, assignable: r.defining == nil})
		l.body = r.parseLoopBody()
	})
	if l.uniform = r.shape&own == 0; r.loops < deepest {
		r.shape &^= own
	}
	r.loops--
	l.stateful = r.effects != effects
	return l
}

func (r *reader) parseLoopBody() []step {
	outer := r.breakable
	r.breakable = true
	body := r.parseBody()
	r.breakable = outer
	return body
}

// parseLoopValues returns what the values of the variable depend on.
func (r *reader) parseLoopValues(l *loop) variables {
	at := r.here()
	switch s := r.symbols[r.token.text]; {
	case r.token.text == "{":
		l.values = r.parseSet()
	case r.accept("["):
		if _, l.values = r.parseSelection(); l.values == nil || l.values.first == nil || l.values.last == nil {
			r.job.FailAt(at, "expected a range such as [0:3]")
		}
		r.expect("]")
	case s != nil && s.kind == arraySymbol && s.dimensions == 1:
		l.array = r.expectArray()
		r.shape |= s.uses
		return s.uses
	case s != nil && (s.kind == bitSymbol || s.kind == numberSymbol) && r.defining == nil:
		l.bits = r.parseSelections(r.parseNamed())
		r.effects++
		return l.bits.uses
	default:
		r.failHere("a `for` must be over a range, a set, an array of one dimension or bits")
	}
	return l.values.uses()
}

// iterations are the values of a loop: a progression, unless they are listed.
type iterations struct {
	view
	listed []value
}

// begin works out the values, which nothing in the body can then change.
func (l *loop) begin(r *reader) (values iterations) {
	l.variable.typ, l.variable.guards = r.resolveType(l.typ), len(r.guards)
	switch {
	case l.array != nil:
		for i := range l.array.array.sizes[0] {
			values.listed = append(values.listed, r.set(*r.at(l.array.array, i), &expression{at: l.typ.at, text: l.array.name}))
		}
	case l.bits != nil:
		v := r.evaluate(l.bits)
		if v.typ.kind != bitsType {
			r.job.FailAt(l.bits.at, "a `for` must be over a range, a set, an array of one dimension or bits")
		}
		word := r.word(v)
		for i := range int(v.typ.size) {
			values.listed = append(values.listed, r.fromTruth(word.Bit(i)))
		}
	case l.values.set != nil:
		for _, e := range l.values.set {
			values.listed = append(values.listed, r.evaluate(e))
		}
	default:
		first, step := r.integer(l.values.first), r.stride(l.values)
		return iterations{view: view{start: first, step: step, length: rangeLength(first, step, r.integer(l.values.last))}}
	}
	values.length = int64(len(values.listed))
	return values
}

// enter sets the variable for the ith iteration.
func (l *loop) enter(r *reader, values *iterations, i int64) {
	r.job.Poll()
	if r.binding == 0 {
		r.trimCaches()
	}
	var v value
	if values.listed != nil {
		v = values.listed[i]
	} else {
		v.Value = number.Int(values.start + i*values.step)
	}
	r.job.At = l.typ.at
	l.variable.value = r.convert(v, l.variable.typ, false)
}

func (l *loop) cost(r *reader) expand.Cost {
	at := r.job.At
	values := new(l.begin(r))
	total := expand.Cost{Rounds: float64(values.length), Steps: l.tokens + float64(len(values.listed))}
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
func (l *loop) leastSampled(r *reader, values *iterations) expand.Cost {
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
	at := r.job.At
	values := l.begin(r)
	if r.job.At = at; l.stateful {
		r.out.Expect(expand.Cost{Steps: l.tokens + float64(len(values.listed))})
	}
	for i := int64(0); i < values.length && len(l.body) > 0; i++ {
		l.enter(r, &values, i)
		r.job.At = at
		if r.runBody(l.body, l.stateful); r.leavesLoop() {
			return
		}
	}
}

// whileLoop has a condition that is known each time.
type whileLoop struct {
	effect
	condition *expression
	body      []step
	tokens    float64
}

func (r *reader) parseWhile() statement {
	r.requireOutsideGate()
	r.sawVersion3()
	before := r.tokens
	r.next()
	r.expect("(")
	l := &whileLoop{condition: r.parseExpression()}
	r.expect(")")
	l.tokens = float64(r.tokens - before)
	r.scoped(func() { l.body = r.parseLoopBody() })
	r.effects++
	return l
}

func (l *whileLoop) run(r *reader) {
	for at := r.job.At; ; {
		r.logic.Begin()
		f := r.test(l.condition)
		if r.job.At = at; f == logic.False {
			return
		} else if f != logic.True {
			r.job.Fail("a `while` whose condition depends on classical bits is not supported: it has no fixed length")
		}
		r.trimCaches()
		r.out.Expect(expand.Cost{Steps: l.tokens, Rounds: 1})
		if r.runBody(l.body, true); r.leavesLoop() {
			return
		}
	}
}

// jump is a statement that passes over others.
type jump uint8

const (
	noJump jump = iota
	continueJump
	breakJump
	returnJump
	endJump
)

func (r *reader) parseJump() statement {
	r.requireOutsideGate()
	j := map[string]jump{"continue": continueJump, "break": breakJump, "end": endJump}[r.token.text]
	switch {
	case j != endJump && !r.breakable:
		r.failHere("this " + r.found() + " is in no loop")
	case j == endJump && r.routine != nil:
		r.failHere("`end` is not supported in a subroutine")
	}
	r.next()
	r.expect(";")
	r.effects++
	return j
}

func (jump) cost(*reader) expand.Cost { return expand.Cost{} }
func (j jump) run(r *reader)          { r.jump = j }

// leavesLoop lands a `break` or a `continue` at the end of an iteration, and reports whether that was the last.
func (r *reader) leavesLoop() bool {
	leaves := r.jump != noJump && r.jump != continueJump
	if r.jump == continueJump || r.jump == breakJump {
		r.jump = noJump
	}
	return leaves
}
