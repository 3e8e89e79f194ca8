package qasm

import (
	"fmt"
	"slices"

	"github.com/wcflobdd/wcfl/quantum/internal/expand"
	"github.com/wcflobdd/wcfl/quantum/internal/number"
	"github.com/wcflobdd/wcfl/quantum/internal/source"
)

const (
	maxElements   = 1 << 20
	maxDimensions = 7 // as the specification has it
	elementBytes  = 32
)

// array holds numbers of one type, the last index running fastest.
type array struct {
	typ      valueType
	sizes    []int64
	elements []value
	// parameters names the elements of an input. Each becomes a value when it is first used.
	parameters []string
	// guards is as in symbol.
	guards int
}

// arrayDeclaration is array[int[8], 2, 2] a = {{1, 2}, {3, 4}}.
type arrayDeclaration struct {
	symbol  *symbol
	typ     typeName
	sizes   []*expression
	initial *arrayLiteral
}

// arrayLiteral is a number, or else a list in braces.
type arrayLiteral struct {
	at     source.Pos
	number *expression
	items  []*arrayLiteral
}

func (r *reader) parseArray(constant bool) statement {
	d := &arrayDeclaration{symbol: r.newVariable(constant)}
	r.next()
	r.expect("[")
	d.typ = r.expectType()
	for len(d.sizes) == 0 || r.token.text == "," {
		if r.expect(","); len(d.sizes) == maxDimensions {
			r.job.Exceed("the number of dimensions", maxDimensions)
		}
		d.sizes = append(d.sizes, r.parseExpression())
		d.symbol.uses |= d.sizes[len(d.sizes)-1].uses
	}
	r.expect("]")
	name, at := r.expectName("a name")
	if r.accept("=") {
		d.initial = r.parseArrayLiteral(d.symbol, len(d.sizes))
	}
	r.expect(";")
	d.symbol.kind, d.symbol.dimensions, d.symbol.uses = arraySymbol, len(d.sizes), d.symbol.uses|d.typ.uses()
	r.declare(name, at, d.symbol)
	return d
}

func (r *reader) parseArrayLiteral(of *symbol, dimensions int) *arrayLiteral {
	l := &arrayLiteral{at: r.here()}
	if dimensions == 0 {
		l.number = r.parseExpression()
		of.uses |= l.number.uses
		return l
	}
	r.expect("{")
	r.parseList("}", func() { l.items = append(l.items, r.parseArrayLiteral(of, dimensions-1)) })
	r.expect("}")
	return l
}

func (d *arrayDeclaration) cost(r *reader) expand.Cost {
	d.run(r)
	return bitsCost(len(d.symbol.array.elements))
}

func (d *arrayDeclaration) run(r *reader) {
	a, count := &array{typ: r.resolveType(d.typ), guards: len(r.guards)}, int64(1)
	for _, e := range d.sizes {
		size := r.size(e)
		if count *= min(size, maxElements+1); count > maxElements {
			r.job.At = e.at
			r.job.Exceed("the number of elements in an array", maxElements)
		}
		a.sizes = append(a.sizes, size)
	}
	if d.symbol.array == nil || len(d.symbol.array.elements) < int(count) {
		r.job.Charge(elementBytes * count)
	}
	r.out.Expect(bitsCost(int(count)))
	if d.initial == nil {
		a.elements = slices.Repeat([]value{unset()}, int(count))
	} else {
		r.fill(a, d.initial, a.sizes)
	}
	d.symbol.array, d.symbol.typ = a, a.typ
}

func (r *reader) fill(a *array, l *arrayLiteral, sizes []int64) {
	if l.number != nil {
		evaluate := r.argument
		if a.typ.isInteger() {
			evaluate = r.evaluate
		}
		v := evaluate(l.number)
		r.job.At = l.at
		a.elements = append(a.elements, r.convert(v, a.typ, false))
		return
	}
	if int64(len(l.items)) != sizes[0] {
		r.job.FailAt(l.at, fmt.Sprintf("expected %s, not %d", source.Count(int(sizes[0]), "element"), len(l.items)))
	}
	for _, item := range l.items {
		r.fill(a, item, sizes[1:])
	}
}

// parseElement parses the indices of a[i, j] or a[i][j].
func (r *reader) parseElement(s *symbol, at source.Pos) (e *expression) {
	for given := 0; given < s.dimensions; given++ {
		if given == 0 || !r.accept(",") {
			if given > 0 {
				r.expect("]")
			}
			r.expect("[")
		}
		e = r.joined(&expression{kind: elementNode, at: at, text: s.name, symbol: s, uses: s.uses, x: r.parseExpression(), y: e})
		if r.token.text == ":" {
			r.failHere("a slice of an array is not supported")
		}
	}
	r.expect("]")
	return e
}

// element returns the place of an element.
func (r *reader) element(e *expression) *value {
	a := e.symbol.array
	offset, stride := int64(0), int64(1)
	for _, size := range slices.Backward(a.sizes) {
		offset += stride * r.index(e.x, e.text, size)
		stride, e = stride*size, e.y
	}
	return r.at(a, offset)
}

// at gives a parameter the same value each time, so that caches find it.
func (r *reader) at(a *array, offset int64) *value {
	if a.parameters != nil && a.elements == nil {
		r.job.Charge(elementBytes * int64(len(a.parameters)))
		a.elements = make([]value, len(a.parameters))
	}
	element := &a.elements[offset]
	if a.parameters != nil && *element == (value{}) {
		*element = value{Value: number.Parameter(a.parameters[offset]), typ: a.typ}
		r.job.Charge(element.Bytes())
	}
	return element
}

func (r *reader) expectArray() *symbol {
	name, at := r.expectName("an array")
	s := r.symbols[name]
	if s == nil || s.kind != arraySymbol {
		r.job.FailAt(at, source.Quote(name)+" is not an array")
	}
	return r.use(s)
}

// parseSizeOf parses the arguments of sizeof(a) or sizeof(a, dimension).
func (r *reader) parseSizeOf(e *expression) *expression {
	r.expect("(")
	e.kind, e.symbol = sizeNode, r.expectArray()
	if e.uses = e.symbol.uses; r.accept(",") {
		e.x = r.parseExpression()
	}
	r.expect(")")
	return r.joined(e)
}

func (r *reader) sizeOf(e *expression) value {
	sizes, dimension := e.symbol.array.sizes, int64(0)
	if e.x != nil {
		dimension = r.index(e.x, "sizeof", int64(len(sizes)))
	}
	return value{Value: number.Int(sizes[dimension])}
}
