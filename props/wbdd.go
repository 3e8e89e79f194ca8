package props

import (
	"encoding/binary"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/internal/baseline"
	"github.com/wcflobdd/wcfl/internal/baseline/wbdd"
)

// A case beside a weighted BDD costs as much as many small ones.
const wideEvery, wideSteps = 40, 6

// wideHarness is a harness for functions that depend on more variables than an array
// can hold. Its oracle is a weighted BDD, which is canonical, so results compare whole.
type wideHarness[W any] struct {
	*harness[W]
	variables int
	table     *baseline.Table[W]
	oracle    *wbdd.Package
}

// twin is one function, as a diagram and in the oracle.
type twin[W any] struct {
	diagram core.Diagram[W]
	bdd     baseline.Diagram
}

// wide is the suite for 34 to 128 variables. It needs exact numbers, since two
// structures round differently.
func (k *kit[W]) wide() suite[W] {
	return suite[W]{stream: 11, every: wideEvery, attempts: 100,
		draw: func(c *choices) *sample[W] { return &sample[W]{stress: c.stress(), steps: c.steps(2 + wideSteps)} },
		check: func(t *trial[W], s *sample[W]) {
			if t.exact() {
				t.succeed(baseline.Guard(func() { t.checkWide(s) }))
			}
		}}
}

// checkWide starts from a product of one factor for each variable. Gates and sums keep its
// descendants small. A product of two does not stay so in a sum, and therefore comes last.
func (t *trial[W]) checkWide(s *sample[W]) {
	c, limits := s.steps[0].choices(), baseline.Limits{Context: t.ctx, Memory: t.options.MemoryLimit}
	x := &wideHarness[W]{harness: t.newHarness(s.stress), variables: 128 - 2*c.below(48), table: baseline.NewTable(t.field, limits)}
	x.oracle = wbdd.New(x.variables, &x.table.Numbers, limits)
	pool := []twin[W]{x.tensor(c)}
	for i, step := range s.steps[1:] {
		c = step.choices()
		last, other := len(pool)-1, c.below(len(pool))
		a, b := pool[last], pool[other]
		switch choice, final := c.below(4), i == len(s.steps)-2; {
		case final && choice < 2:
			x.begin("Multiply", "f%d = f%d·f%d", last+1, last, other)
			a = x.expect(x.oracle.Multiply(a.bdd, b.bdd), func() (core.Diagram[W], error) { return x.m.Multiply(x.ctx, a.diagram, b.diagram) })
		case final && choice == 2:
			x.begin("MatMul", "f%d = f%d × f%d", last+1, last, other)
			a = x.expect(x.oracle.MatMul(a.bdd, b.bdd), func() (core.Diagram[W], error) { return x.m.MatMul(x.ctx, a.diagram, b.diagram) })
		case choice == 3:
			x.begin("Add", "f%d = f%d + f%d", last+1, last, other)
			a = x.expect(x.oracle.Add(a.bdd, b.bdd), func() (core.Diagram[W], error) { return x.m.Add(x.ctx, a.diagram, b.diagram) })
		default:
			wires := c.distinct(1+c.below(3), x.variables)
			gate := core.Gate[W]{Matrix: x.matrix(c), Target: wires[0], Controls: c.literals(wires[1:])}
			x.begin("Apply", "f%d = Apply(f%d, %v on %d if %+v)", last+1, last, x.showMatrix(gate.Matrix), gate.Target, gate.Controls)
			a = x.expect(x.oracle.Apply(a.bdd, x.named(gate)), func() (core.Diagram[W], error) { return x.m.Apply(x.ctx, a.diagram, gate) })
		}
		pool = append(pool, a)
	}
}

func (x *wideHarness[W]) begin(operation, format string, arguments ...any) {
	x.property = "wide " + operation
	x.note(format, arguments...)
}

func (x *wideHarness[W]) named(gate core.Gate[W]) baseline.Gate {
	named := baseline.Gate{Target: gate.Target, Controls: gate.Controls}
	for i := range 4 {
		named.Matrix[i/2][i%2] = x.table.Name(gate.Matrix[i/2][i%2])
	}
	return named
}

// tensor multiplies together a factor for each variable: one where it is 0, and a weight where it is 1.
func (x *wideHarness[W]) tensor(c *choices) twin[W] {
	zero, one := x.field.Zero(), x.field.One()
	few, random := []W{x.nonZero(c), x.nonZero(c), one, x.weight(c)}, c.source()
	weights, factors, bdd := make([]W, x.variables), make([]core.Factor[W], x.variables), wbdd.Constant(baseline.One)
	for v := x.variables - 1; v >= 0; v-- {
		weights[v] = few[random.IntN(len(few))]
		factors[v] = core.Factor[W]{Bit: v, Matrix: [2][2]W{{one, zero}, {weights[v], zero}}}
		bdd = x.oracle.Branch(uint32(v), bdd, x.oracle.Scale(bdd, x.table.Name(weights[v])))
	}
	x.begin("MatVec", "f0 is the product of a weight for each variable that is 1: %v", x.show(weights...))
	layer, zeros := x.must(x.m.Layer(x.ctx, x.variables, factors)), x.must(x.m.Basis(x.ctx, make([]bool, x.variables)))
	return x.expect(bdd, func() (core.Diagram[W], error) { return x.m.MatVec(x.ctx, layer, zeros) })
}

// expect requires a result to keep the invariants, and to be the oracle's function.
func (x *wideHarness[W]) expect(want baseline.Diagram, operation func() (core.Diagram[W], error)) twin[W] {
	d := call(x.harness, operation)
	x.tally.Diagrams++
	x.require(x.toBDD(x.structure(d)) == want, "the result is another function than the weighted BDD's")
	nodes, err := x.m.WBDDNodes(x.ctx, d)
	x.succeed(err)
	x.require(nodes == x.oracle.Size(want), "WBDDNodes is %d, and the weighted BDD has %d", nodes, x.oracle.Size(want))
	return twin[W]{d, want}
}

// toBDD reads a structure by the paper's definition: each grouping, from a variable on,
// goes on at each exit with the function of the later variables.
func (x *wideHarness[W]) toBDD(s core.Structure[W]) baseline.Diagram {
	known := map[string]baseline.Diagram{}
	var read func(c core.Connection, first int, onward []baseline.Diagram) baseline.Diagram
	read = func(c core.Connection, first int, onward []baseline.Diagram) baseline.Diagram {
		g, exits := s.Groupings[c.Grouping], make([]baseline.Diagram, len(c.Returns))
		for exit, vertex := range c.Returns {
			exits[exit] = onward[vertex]
		}
		if g.Level == 0 {
			low := x.oracle.Scale(exits[0], x.table.Name(g.Left))
			if first >= x.variables {
				return low
			}
			return x.oracle.Branch(uint32(first), low, x.oracle.Scale(exits[g.Exits-1], x.table.Name(g.Right)))
		}
		key := wideKey(c.Grouping, first, exits)
		if _, done := known[key]; !done {
			middles := make([]baseline.Diagram, len(g.B))
			for middle, b := range g.B {
				middles[middle] = read(b, first+1<<(g.Level-1), exits)
			}
			known[key] = read(g.A, first, middles)
		}
		return known[key]
	}
	head, terminals := core.Connection{Grouping: len(s.Groupings) - 1}, []baseline.Diagram{}
	for exit, value := range s.Values {
		head.Returns, terminals = append(head.Returns, exit), append(terminals, wbdd.Constant(x.table.Name(value)))
	}
	return x.oracle.Scale(read(head, 0, terminals), x.table.Name(s.Factor))
}

func wideKey(grouping, first int, exits []baseline.Diagram) string {
	key := binary.AppendUvarint(binary.AppendUvarint(nil, uint64(grouping)), uint64(first))
	for _, e := range exits {
		key = binary.AppendUvarint(binary.AppendUvarint(key, uint64(e.Root)), uint64(e.Label))
	}
	return string(key)
}
