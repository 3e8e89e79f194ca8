package qasm

import (
	"slices"

	"github.com/wcflobdd/wcfl/quantum/internal/expand"
	"github.com/wcflobdd/wcfl/quantum/internal/number"
	"github.com/wcflobdd/wcfl/quantum/internal/source"
)

// cacheBytes is the size at which the reader forgets the blocks that it has made.
const cacheBytes = 1 << 22

// bindings turns gates and their arguments into blocks, each only once.
type bindings struct {
	edges map[edge]*binding
	// heads finds the blocks of plain gates by their text.
	heads  map[string]*head
	cached int64

	// binding counts the definitions being run, and calls is the body of the innermost so far.
	binding int
	calls   []expand.Call
	bound   expand.Cost
	// unrolled is the cost of all the loops in definitions.
	unrolled expand.Cost
}

// binding is a node in a tree whose paths spell a gate, its arguments and its modifiers.
type binding struct{ block *expand.Block }

type edge struct {
	from  *binding
	label string
	value number.Value
}

func (r *reader) follow(from *binding, label string, value number.Value) *binding {
	key := edge{from, label, value}
	to := r.edges[key]
	if to == nil {
		if r.edges == nil {
			r.edges = map[edge]*binding{}
		}
		to = &binding{}
		r.edges[key] = to
		r.hold(128 + value.Bytes())
	}
	return to
}

// hold accounts for memory that goes when the caches do.
func (r *reader) hold(bytes int64) {
	r.cached += bytes
	r.job.Charge(bytes)
}

func (r *reader) trimCaches() {
	if r.cached > cacheBytes {
		r.job.Charge(-r.cached)
		clear(r.edges)
		clear(r.heads)
		r.cached = 0
	}
}

// bindCall returns the block of a call's head with the variables as they are now.
func (r *reader) bindCall(c *call) *expand.Block {
	if c.block != nil && c.uses == 0 {
		return c.block
	}
	arguments := make([]number.Value, 0, 4)
	node := &c.gate.root
	for _, e := range c.arguments {
		arguments = append(arguments, r.parameter(c, e))
		node = r.follow(node, "", arguments[len(arguments)-1])
	}
	if node.block == nil {
		node.block = r.bindGate(c, arguments)
	}
	// Controls commute with inverses and powers, so they all go on last.
	for _, m := range slices.Backward(c.modifiers) {
		if m.name == "inv" || m.name == "pow" {
			node = r.modify(node, m)
		}
	}
	c.block = r.control(c, node)
	r.job.At = c.at
	return c.block
}

// parameter evaluates an argument of a call. An input angle that would have wrapped
// around is right only up to whole turns, so the gate must not tell those apart.
func (r *reader) parameter(c *call, e *expression) number.Value {
	v := r.argument(e)
	if v.typ.kind != unwrappedType {
		return r.known(v).Real()
	}
	hasModifier := func(names string) bool {
		return slices.ContainsFunc(c.modifiers, func(m modifier) bool { return among(m.name, names) })
	}
	switch g := c.gate; {
	case hasModifier("pow"):
		r.refuseUnwrapped()
	case among(g.base, "p u1 phase gphase"):
	case among(g.base, "rx ry rz rxx ryy rzz rzx r u u2 u3 U") && g.controls == 0 && !hasModifier("ctrl negctrl") && r.binding == 0:
		r.out.Warn(e.at, "this `input angle` is not wrapped around, which may change the sign of the circuit's global phase")
	default:
		r.refuseUnwrapped()
	}
	return v.Real()
}

func (r *reader) modify(inner *binding, m modifier) *binding {
	var exponent number.Value
	if m.argument != nil {
		exponent = r.known(r.argument(m.argument))
	}
	node := r.follow(inner, m.name, exponent)
	if node.block == nil {
		if r.job.At = m.at; m.name == "inv" {
			node.block = r.out.Inverse(inner.block)
		} else {
			node.block = r.out.Power(inner.block, exponent)
			if _, whole := exponent.BigInt(); !whole {
				r.noteDisputed(inner.block, m)
			}
		}
		r.hold(node.block.Bytes())
	}
	return node
}

// control adds the controls of the modifiers, and then those of the gate's name.
func (r *reader) control(c *call, node *binding) *expand.Block {
	inner := node.block
	if len(c.operands) == inner.Width && c.modifiers == nil {
		return inner
	}
	negative := make([]bool, 0, 16)
	for _, m := range c.modifiers {
		if m.name != "ctrl" && m.name != "negctrl" {
			continue
		}
		count := int64(1)
		if m.argument != nil {
			count = r.integer(m.argument)
		}
		if count < 1 {
			r.job.FailAt(m.at, "the number of controls must be positive")
		}
		if count > int64(len(c.operands)-len(negative)) {
			r.checkWidth(c, int64(len(negative))+count)
		}
		r.noteDisputed(inner, m)
		for range count {
			negative = append(negative, m.name == "negctrl")
		}
		node = r.follow(node, m.name, number.Int(count))
	}
	r.checkWidth(c, int64(len(negative)))
	node = r.follow(node, "width", number.Int(int64(len(c.operands))))
	if node.block == nil {
		all := make([]bool, len(c.operands)-inner.Width)
		copy(all, negative)
		r.job.At = c.at
		node.block = r.out.Controlled(inner, all)
		r.hold(node.block.Bytes())
	}
	return node.block
}

func (r *reader) bindGate(c *call, arguments []number.Value) (block *expand.Block) {
	g := c.gate
	r.job.At = c.at
	r.job.Poll()
	switch {
	case g.opaque:
		r.job.Fail("the gate " + source.Quote(g.name) + " is opaque, so what it does is not known")
	case g.lower == nil:
		block = r.bindDefinition(c, arguments)
	default:
		block = r.bindBuiltin(c, arguments)
	}
	r.hold(block.Bytes())
	return block
}

func (r *reader) bindBuiltin(c *call, arguments []number.Value) *expand.Block {
	var readings [4]number.Reading
	for i, value := range arguments {
		if r.job.At = c.arguments[i].at; c.gate.halfTurns {
			value = r.numbers.Apply(number.Multiply, value, r.numbers.Pi())
		}
		readings[i] = r.numbers.Angle(value)
	}
	return r.lower(c.gate, readings[:len(arguments)])
}

// lower returns the block of a built-in gate, without the controls of its name.
func (r *reader) lower(g *gate, readings []number.Reading) *expand.Block {
	l := lowering{numbers: r.numbers}
	for i := range readings {
		l.angles[i] = readings[i].Angle
	}
	block := g.lower(l)
	if g.empty { // the parameter of u0 is a duration
		return block
	}
	for i := range readings {
		block.Add(&readings[i].Assumptions, 1)
	}
	if len(readings) > 1 || block.Cost.Gates != 1 {
		block.ReadingError *= 2 // see lowering
		block.OpaqueError *= 2
	}
	r.applyConvention(g, l, block)
	return block
}

func (r *reader) bindDefinition(c *call, arguments []number.Value) *expand.Block {
	g := c.gate
	if r.out.Check(expand.Cost{Gates: g.leaves, Steps: g.tokens}); g.empty {
		return expand.Flat(g.qubits)
	}
	for i, formal := range g.formals {
		formal.value = value{Value: arguments[i]}
	}
	calls, bound, caller := r.calls, r.bound, r.job.Caller
	if r.calls, r.bound = nil, (expand.Cost{}); r.binding == 0 {
		r.job.Caller = c.at
	}
	r.binding++
	for _, s := range g.body {
		if _, plain := s.statement.(*call); !plain {
			// What a loop costs here is paid once, however often the block is placed.
			r.unrolled = r.unrolled.Plus(r.cost(s), 1)
			r.out.Check(expand.Cost{Rounds: r.unrolled.Rounds, Steps: r.unrolled.Steps})
		}
		r.run(s)
	}
	r.binding--
	r.job.At = c.at
	block := r.out.Sequence(g.qubits, r.calls)
	r.calls, r.bound, r.job.Caller = calls, bound, caller
	return block
}

// collect adds a call to the definition being run.
func (r *reader) collect(block *expand.Block, qubits []int32) {
	r.bound = r.bound.Plus(block.Cost, 1)
	r.out.Check(r.bound)
	r.hold(64 + 4*int64(len(qubits)))
	r.calls = append(r.calls, expand.Call{Block: block, Wires: slices.Clone(qubits)})
}
