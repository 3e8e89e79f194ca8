package qasm

import (
	"strings"

	"github.com/wcflobdd/wcfl/quantum/internal/expand"
	"github.com/wcflobdd/wcfl/quantum/internal/source"
)

// gate is a built-in gate or one that the file defines.
type gate struct {
	// base is the name of a built-in gate without its controls.
	name, base string
	builtin
	// root is the gate before it is given arguments.
	root binding

	formals []*symbol // the parameters
	body    []step
	opaque  bool
	// leaves is the fewest built-in gates or empty bodies that it expands to.
	leaves float64
	// tokens is about how many tokens are run to give it new arguments.
	tokens float64
	// empty says that it comes to no gates, whatever its arguments.
	empty bool
	depth int
	// elastic says that its size depends on its arguments.
	elastic bool
}

func (r *reader) parseDefinition() {
	g := &gate{opaque: r.token.text == "opaque"}
	before := r.tokens
	r.next()
	name, at := r.expectName("a gate's name")
	r.checkGateName(name, at, g.opaque)
	g.name, r.defining, r.shape = name, g, 0
	r.scoped(func() {
		if r.accept("(") {
			r.parseList(")", func() {
				name, at := r.expectName("a parameter's name")
				g.formals = append(g.formals, r.declare(name, at, &symbol{uses: gateParameters}))
			})
			r.expect(")")
		}
		// Qiskit defines its global_phase on no qubits.
		for (g.qubits == 0 || r.accept(",")) && r.token.text != "{" {
			name, at := r.expectName("a qubit's name")
			r.declare(name, at, &symbol{kind: qubitSymbol, view: scalar(int64(g.qubits))})
			g.qubits++
		}
		switch {
		case g.opaque:
			r.expect(";")
		case r.token.text == "{":
			g.body = r.parseBody()
		default:
			r.unexpected("`{`")
		}
	})
	if r.defining = nil; g.opaque && g.declaresBuiltin() {
		return
	}
	g.empty = true
	for _, s := range g.body {
		c, isCall := s.statement.(*call)
		if isCall {
			g.leaves += c.gate.leaves
		}
		g.empty = g.empty && isCall && c.gate.empty && c.modifiers == nil
	}
	if g.tokens += float64(r.tokens - before); len(g.formals) == 0 {
		g.tokens = 0 // it is run only once
	}
	g.parameters, g.leaves, g.elastic = len(g.formals), max(1, min(g.leaves, 1e18)), r.shape&gateParameters != 0
	// Qiskit declares its delay in this way in version 2.
	g.opaque = g.opaque && name != "delay"
	g.empty = g.empty && !g.opaque
	if g.depth > expand.MaxDepth {
		r.job.At = at
		r.job.Exceed("the depth of gate definitions", expand.MaxDepth)
	}
	r.gates[name] = g
	if _, _, hides := findBuiltin(name); hides {
		r.heads, r.builtins = nil, map[string]*gate{}
	}
	if isModifier(name) {
		r.heads = nil
	}
}

// declaresBuiltin reports whether an opaque gate has the name and the form of one of Qiskit's.
// Vendors' names do not count, because a declaration does not say whose units it has.
func (g *gate) declaresBuiltin() bool {
	b, _, ok := findBuiltin(g.name)
	width := b.qubits + b.controls
	return ok && b.dialect == 0 && (len(g.formals) == b.parameters || len(g.formals) == 4 && b.takesPhase) &&
		(g.qubits == width || g.qubits > width && b.anyControls)
}

func (r *reader) checkGateName(name string, at source.Pos, opaque bool) {
	refuse := func(reason string) { r.job.FailAt(at, source.Quote(name)+" "+reason) }
	switch name {
	case "OPENQASM", "include", "qreg", "creg", "gate", "opaque", "measure", "reset", "barrier", "if", "U":
		refuse("is reserved, so a gate cannot have that name")
	}
	switch {
	case r.gates[name] != nil:
		refuse("is already defined")
	case opaque:
	case r.qelib1 && inQelib1(name):
		refuse("is already defined by qelib1.inc")
	case r.stdgates && inStdgates(name):
		refuse("is already defined by stdgates.inc")
	}
}

// findGate returns the gate that a name means here.
func (r *reader) findGate(name string, at source.Pos) *gate {
	g := r.gates[name]
	if g == nil && r.defining != nil && r.defining.name == name {
		r.job.FailAt(at, "the gate "+source.Quote(name)+" is defined in terms of itself")
	}
	if g == nil {
		g = r.builtins[name]
	}
	if g == nil {
		b, base, ok := findBuiltin(name)
		// The file's own iswap is not what ciswap controls, unless ciswap is a standard name.
		if !ok || r.gates[base] != nil && !isStandard(name) {
			r.job.FailAt(at, "unknown gate "+source.Quote(name)+r.whyUnknown(name))
		}
		r.checkDialect(name, b.dialect, at)
		g = &gate{name: name, base: base, builtin: b, leaves: 1, empty: among(base, "id u0 i sleep")}
		r.builtins[name] = g
	}
	if r.defining != nil {
		r.defining.depth = max(r.defining.depth, g.depth+1)
	}
	return g
}

func (r *reader) checkDialect(name string, d dialect, at source.Pos) {
	unknown := "unknown gate " + source.Quote(name) + ": "
	switch {
	case !d.admits(r.speaks()) && d == braket:
		r.job.FailAt(at, unknown+"vendors differ on it, so it is read as Braket's only in version 3 without stdgates.inc; define it")
	case !d.admits(r.speaks()):
		r.job.FailAt(at, unknown+"if it is Quantinuum's, include hqslib1.inc")
	case r.dialects&braket == 0 && among(name, "gpi gpi2 ms"):
		r.out.Warn(at, source.Quote(name)+" is read as Braket's, in radians; IonQ's own tools count turns")
	}
}

// whyUnknown returns a likely reason why a word is not a gate, to end a message with.
func (r *reader) whyUnknown(name string) string {
	lower := strings.ToLower(name)
	_, _, builtIn := findBuiltin(lower)
	switch {
	case lower == "openqasm":
		return ": the header is written `OPENQASM`, in upper case"
	case r.subroutines[name] != nil:
		return ": a subroutine takes its qubits in parentheses"
	case lower != name && (builtIn || r.gates[lower] != nil || !isUsable(lower)):
		return ": OpenQASM tells upper case from lower case, and this is written " + source.Quote(lower)
	default:
		return ""
	}
}
