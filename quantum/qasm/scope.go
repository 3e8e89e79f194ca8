package qasm

import (
	"github.com/wcflobdd/wcfl/quantum/internal/expand"
	"github.com/wcflobdd/wcfl/quantum/internal/source"
)

type symbolKind uint8

const (
	numberSymbol symbolKind = iota
	arraySymbol
	durationSymbol
	qubitSymbol
	bitSymbol
)

// symbol is a declared name. Nothing is recursive, so it holds its own current value.
type symbol struct {
	name  string
	kind  symbolKind
	level int
	// typ is the declared type of a number, or of an array's elements.
	typ        valueType
	value      value
	array      *array
	dimensions int
	view       view
	uses       variables
	// truncated is the place of an integer division that dropped a remainder from its value.
	truncated source.Pos
	// assignable says that it is a variable, and captured that a gate or a subroutine has used it.
	assignable, captured bool
	// guards is the number of conditions on measured bits under which it was declared.
	guards int
}

// variables is a set of the things that change while a statement is run again:
// bit 0 is the parameters of a gate, and bit k the variable of the kth loop in.
// The last bit is for all that can be assigned to.
type variables uint64

const (
	gateParameters variables = 1
	mutable        variables = 1 << 63
)

// scopes is what the parser knows of its surroundings.
type scopes struct {
	symbols  map[string]*symbol
	shadowed []shadow
	// level counts the blocks around, loops the loops, and nesting all that the parser is inside.
	level, loops, nesting int
	// defining is the gate whose body is being parsed.
	defining *gate
	// routine is the subroutine whose body is being parsed.
	routine *subroutine
	// breakable says that the parser is in a loop.
	breakable bool
	// effects counts the statements so far that cannot be run twice, and actions the calls among them that do more than return a value.
	effects, actions int
	// assigningBits makes ^ exclusive or, as it is in pytket's assignments in version 2.
	assigningBits bool
	// argumentStart is the offset of the gate's argument being parsed, or 0.
	argumentStart int
	// shape holds the variables on which the size of the expansion depends.
	shape variables
}

type shadow struct {
	name  string
	outer *symbol
}

func (r *reader) declare(name string, at source.Pos, s *symbol) *symbol {
	outer := r.symbols[name]
	if outer != nil && outer.level == r.level || name == "pi" || name == "π" {
		r.job.FailAt(at, source.Quote(name)+" is already declared")
	}
	if r.level > 0 {
		r.shadowed = append(r.shadowed, shadow{name, outer})
	} else if _, hides := r.constant(name); hides || name == "true" || name == "false" {
		r.heads = nil
	}
	s.name, s.level = name, r.level
	r.symbols[name] = s
	return s
}

// use notes that an expression reads a variable. Gates are expanded once for
// their arguments, so a variable from outside may not change after one has read it.
func (r *reader) use(s *symbol) *symbol {
	s.captured = s.captured || s.level == 0 && (r.defining != nil || r.routine != nil)
	return s
}

// scoped runs parse in a new scope.
func (r *reader) scoped(parse func()) {
	mark := len(r.shadowed)
	r.level++
	r.enter()
	parse()
	r.nesting--
	r.level--
	for _, s := range r.shadowed[mark:] {
		if r.symbols[s.name] = s.outer; s.outer == nil {
			delete(r.symbols, s.name)
		}
	}
	r.shadowed = r.shadowed[:mark]
}

func (r *reader) enter() {
	if r.nesting++; r.nesting > expand.MaxDepth {
		r.job.At = r.here()
		r.job.Exceed("the depth of nesting", expand.MaxDepth)
	}
}
