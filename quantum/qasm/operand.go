package qasm

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/internal/source"
)

// view is a sequence of qubits or bits: a progression, or else a list.
type view struct {
	start, step, length int64
	list                []int32
	// scalar tells one qubit from a register of one.
	scalar bool
}

func scalar(wire int64) view { return view{start: wire, length: 1, scalar: true} }

// at returns the ith wire. A scalar goes with every i.
func (v *view) at(i int64) int32 {
	if v.list != nil {
		return v.list[i]
	}
	return int32(v.start + i*v.step)
}

// operand is a register or a part of one.
type operand struct {
	at     source.Pos
	symbol *symbol
	// At most one of these picks a part.
	index *expression
	part  *sequence
}

// sequence is a range first:step:last, any part of which may be missing, or a set {a, b}.
type sequence struct {
	first, step, last *expression
	set               []*expression
}

// uses returns what the selection depends on.
func (o *operand) uses() variables {
	if o.part != nil {
		return o.part.uses()
	}
	return usesOf(o.index)
}

func (s *sequence) uses() variables { return usesOf(s.first, s.step, s.last) | usesOf(s.set...) }

func usesOf(expressions ...*expression) (uses variables) {
	for _, e := range expressions {
		if e != nil {
			uses |= e.uses
		}
	}
	return uses
}

func (r *reader) parseOperand(kind symbolKind) operand {
	if kind == qubitSymbol {
		r.noteAction()
	}
	o := operand{at: r.here()}
	what := "a qubit"
	if kind == bitSymbol {
		what = "a classical bit"
	} else if r.token.kind == physicalToken {
		o.symbol = r.parsePhysical()
		return o
	}
	name, _ := r.expectName(what)
	switch o.symbol = r.symbols[name]; {
	case r.defining != nil && (o.symbol == nil || o.symbol.level == 0):
		r.job.FailAt(o.at, source.Quote(name)+" is not a qubit of the gate "+source.Quote(r.defining.name))
	case o.symbol == nil:
		r.job.FailAt(o.at, source.Quote(name)+" is not declared")
	case o.symbol.kind == bitSymbol && o.symbol.level == 0 && r.routine != nil:
		r.job.FailAt(o.at, "a subroutine cannot use the bits "+source.Quote(name)+", which are declared outside it")
	case o.symbol.kind != kind:
		r.job.FailAt(o.at, source.Quote(name)+" is not "+what)
	}
	if r.accept("[") {
		o.index, o.part = r.parseSelection()
		r.expect("]")
	}
	return o
}

func (r *reader) parsePhysical() *symbol {
	name := r.token.text
	r.job.At = r.here()
	wire, err := strconv.ParseUint(name[1:], 10, 31)
	switch {
	case err != nil && wire == 0:
		r.failHere(source.Quote(name) + " is not a physical qubit")
	case r.defining != nil:
		r.failHere("a gate's definition cannot name a physical qubit")
	case r.out.Circuit.QubitRegisters != nil:
		r.failHere("physical qubits cannot be mixed with declared qubits")
	}
	r.out.Circuit.Physical = true
	r.out.Grow(int64(wire) + 1)
	r.next()
	return &symbol{name: name, kind: qubitSymbol, view: scalar(int64(wire))}
}

// parseSelection parses an index, or else a range or a set.
func (r *reader) parseSelection() (*expression, *sequence) {
	if r.token.text == "{" {
		return nil, r.parseSet()
	}
	var parts []*expression
	for {
		var part *expression
		if r.token.text != ":" && (r.token.text != "]" || parts == nil) {
			part = r.parseExpression()
		}
		if parts == nil && r.token.text != ":" {
			return part, nil
		}
		if parts = append(parts, part); part != nil {
			r.shape |= part.uses
		}
		if len(parts) == 3 || !r.accept(":") {
			break
		}
	}
	s := &sequence{first: parts[0], last: parts[len(parts)-1]}
	if len(parts) == 3 {
		s.step = parts[1]
	}
	return nil, s
}

func (r *reader) parseSet() *sequence {
	s := &sequence{}
	r.expect("{")
	r.parseList("}", func() { s.set = append(s.set, r.parseExpression()) })
	if s.set == nil {
		r.unexpected("an expression")
	}
	r.expect("}")
	return s
}

// resolve returns the wires that an operand names now.
func (r *reader) resolve(o *operand) view {
	return r.pick(&o.symbol.view, o)
}

// pick returns the part of a view that an operand selects.
func (r *reader) pick(whole *view, o *operand) view {
	name := o.symbol.name
	switch {
	case o.index == nil && o.part == nil:
		return *whole
	case whole.scalar:
		r.job.FailAt(o.at, source.Quote(name)+" is not a register, so it has no index")
	case o.index != nil:
		return scalar(int64(whole.at(r.index(o.index, name, whole.length))))
	case o.part.set != nil:
		list := make([]int32, len(o.part.set))
		for i, e := range o.part.set {
			list[i] = whole.at(r.index(e, name, whole.length))
		}
		return view{list: list, length: int64(len(list))}
	}
	first, step, last := int64(0), r.stride(o.part), whole.length-1
	if step < 0 {
		first, last = last, first
	}
	if o.part.first != nil {
		first = r.index(o.part.first, name, whole.length)
	}
	if o.part.last != nil {
		last = r.index(o.part.last, name, whole.length)
	}
	length := rangeLength(first, step, last)
	if length == 0 {
		r.job.FailAt(o.at, "this slice of "+source.Quote(name)+" is empty")
	}
	if whole.list == nil {
		return view{start: int64(whole.at(first)), step: whole.step * step, length: length}
	}
	r.job.Poll()
	list := make([]int32, length)
	for i := range length {
		list[i] = whole.list[first+i*step]
	}
	return view{list: list, length: length}
}

// index evaluates an index. In version 3 a negative one counts from the end.
func (r *reader) index(e *expression, name string, length int64) int64 {
	given := r.integer(e)
	i := given
	if i < 0 && r.version == 3 {
		i += length
	}
	if i < 0 || i >= length {
		r.job.FailAt(e.at, fmt.Sprintf("index %d is out of range: %s has size %d", given, source.Quote(name), length))
	}
	return i
}

func (r *reader) stride(s *sequence) int64 {
	if s.step == nil {
		return 1
	}
	step := r.integer(s.step)
	if step == 0 {
		r.job.FailAt(s.step.at, "the step of a range cannot be zero")
	}
	return step
}

// rangeLength counts a range, which includes both its ends.
func rangeLength(first, step, last int64) int64 {
	if step > 0 && last < first || step < 0 && last > first {
		return 0
	}
	return (last-first)/step + 1
}

// broadcast resolves operands into r.views, and returns how many times the statement applies.
func (r *reader) broadcast(operands []operand) int64 {
	r.views = r.views[:0]
	times, sized := int64(1), false
	for i := range operands {
		if o := &operands[i]; o.index != nil && !o.symbol.view.scalar { // the usual case, without copying views
			wire := o.symbol.view.at(r.index(o.index, o.symbol.name, o.symbol.view.length))
			r.views = append(r.views, view{})
			v := &r.views[i]
			v.start, v.length, v.scalar = int64(wire), 1, true
			continue
		}
		v := r.resolve(&operands[i])
		if !v.scalar {
			if sized && v.length != times {
				r.job.FailAt(operands[i].at, fmt.Sprintf("registers of sizes %d and %d cannot be paired", times, v.length))
			}
			times, sized = v.length, true
		}
		r.views = append(r.views, v)
	}
	return times
}

// concatenate returns the wires of the operands in order.
func (r *reader) concatenate(operands []operand) view {
	if len(operands) == 1 {
		return r.resolve(&operands[0])
	}
	list := []int32{}
	for i := range operands {
		v := r.resolve(&operands[i])
		if int64(len(list))+v.length > circuit.MaxQubits {
			r.job.At = operands[i].at
			r.job.Exceed("the length of an alias", circuit.MaxQubits)
		}
		r.job.Poll()
		list = slices.Grow(list, int(v.length))
		for k := range v.length {
			list = append(list, v.at(k))
		}
	}
	return view{list: list, length: int64(len(list))}
}
