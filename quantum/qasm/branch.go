package qasm

import (
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/internal/expand"
	"github.com/wcflobdd/wcfl/quantum/qasm/internal/logic"
)

// branch is an `if` or a `switch`, or with no subject a bare block.
type branch struct {
	// subject is the condition of an `if`, or the value of a `switch`.
	subject *expression
	// The arms of an `if` are the one for true and the one for false.
	arms     []arm
	isSwitch bool
	tokens   float64
	stateful bool
}

// arm has no labels if it is the default.
type arm struct {
	labels []*expression
	body   []step
}

// choice is an arm that may be taken: always, or else under a guard.
type choice struct {
	guard guard
	body  []step
}

func (r *reader) parseBareBlock() statement {
	effects := r.effects
	b := &branch{arms: []arm{{body: r.parseBlock()}}}
	b.stateful = r.effects != effects
	return b
}

func (r *reader) parseBranch() statement {
	before, effects := r.tokens, r.effects
	b := &branch{isSwitch: r.token.text == "switch"}
	r.next()
	r.expect("(")
	b.subject = r.parseExpression()
	r.expect(")")
	b.tokens = float64(r.tokens - before)
	r.shape |= b.subject.uses
	if b.isSwitch {
		r.parseCases(b)
	} else if b.arms = []arm{{body: r.parseBlock()}, {}}; r.gates["else"] == nil && r.accept("else") {
		b.arms[1].body = r.parseBlock()
	}
	b.stateful = r.effects != effects
	return b
}

func (r *reader) parseCases(b *branch) {
	r.sawVersion3()
	r.expect("{")
	for last := false; !last && r.token.text != "}"; {
		var a arm
		before := r.tokens
		if last = r.accept("default"); !last {
			r.expect("case")
			for len(a.labels) == 0 || r.accept(",") && r.token.text != "{" {
				a.labels = append(a.labels, r.parseExpression())
				r.shape |= a.labels[len(a.labels)-1].uses
			}
		}
		if r.token.text != "{" {
			r.unexpected("`{`")
		}
		b.tokens += float64(r.tokens - before)
		a.body = r.parseBlock()
		b.arms = append(b.arms, a)
	}
	r.expect("}")
}

// decide returns the one arm that is always taken, or else those that may be.
func (b *branch) decide(r *reader) (taken []step, choices []choice) {
	if b.subject == nil {
		return b.arms[0].body, nil
	}
	at := r.job.At
	defer func() { r.job.At = at }()
	r.logic.Begin()
	if c, ok := r.plainCondition(b); ok {
		choices = []choice{{guard{conditions: []circuit.Condition{c}}, b.arms[0].body}}
		if len(b.arms[1].body) > 0 {
			choices = append(choices, choice{guard{conditions: []circuit.Condition{not(c)}}, b.arms[1].body})
		}
		return nil, choices
	}
	var room [2]logic.Node
	for i, f := range b.tests(r, room[:0]) {
		switch body := b.arms[i].body; {
		case f == logic.True:
			return body, nil
		case f != logic.False && len(body) > 0:
			if r.job.At = b.subject.at; r.binding > 0 {
				r.job.Fail("a gate's definition cannot depend on classical bits")
			}
			choices = append(choices, choice{r.newGuard(f), body})
		}
	}
	return nil, choices
}

// tests appends, for each arm, where it is taken.
func (b *branch) tests(r *reader, tests []logic.Node) []logic.Node {
	if !b.isSwitch {
		f := r.test(b.subject)
		return append(tests, f, r.logic.Not(f))
	}
	subject, rest := r.evaluate(b.subject), logic.True
	if subject.measured == nil && !subject.IsInteger() {
		r.job.FailAt(b.subject.at, "a `switch` needs an integer")
	}
	seen := map[string]bool{}
	for _, a := range b.arms {
		f := logic.False
		if a.labels == nil {
			f = rest
		}
		for _, e := range a.labels {
			label := r.evaluate(e)
			r.job.At = e.at
			n, whole := r.known(label).BigInt()
			if !whole || seen[n.String()] {
				r.job.Fail("each `case` needs whole numbers that no other has")
			}
			seen[n.String()], f = true, r.logic.Or(f, r.compare("==", subject, label))
		}
		tests, rest = append(tests, f), r.logic.If(f, logic.False, rest)
	}
	return tests
}

func (b *branch) cost(r *reader) expand.Cost {
	taken, choices := b.decide(r)
	total := r.cost(taken...).Plus(expand.Cost{Steps: b.tokens}, 1)
	for _, c := range choices {
		total = total.Plus(c.guard.cost(), 1).Plus(r.cost(c.body...), 1)
	}
	return total
}

func (b *branch) run(r *reader) {
	if b.stateful {
		r.out.Expect(expand.Cost{Steps: b.tokens})
	}
	taken, choices := b.decide(r)
	if choices == nil {
		r.runBody(taken, b.stateful)
		return
	}
	if b.isSwitch {
		r.out.NotUnitary("`switch` makes gates depend on classical bits")
	} else {
		r.out.NotUnitary("`if` makes gates depend on classical bits")
	}
	// All are listed first, since they read their bits before any arm runs.
	at, outer, indices := r.job.At, r.out.If, make([]int32, len(choices))
	for i := range choices {
		if b.stateful {
			r.out.Expect(choices[i].guard.cost())
			r.pin(&choices[i].guard)
		}
		indices[i] = r.addConditions(choices[i].guard.conditions)
	}
	for i, c := range choices {
		r.out.If, r.guards = indices[i], append(r.guards, c.guard)
		if r.runBody(c.body, b.stateful); r.jump != noJump {
			r.job.FailAt(at, "`break`, `continue`, `return` and `end` are not supported under a condition on classical bits")
		}
		r.guards = r.guards[:len(r.guards)-1]
	}
	r.out.If = outer
}
