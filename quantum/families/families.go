// Package families holds the benchmarks of the WCFLOBDD paper: seven families of
// quantum circuits, and five operations on large matrices.
//
// [Generate] makes an ordinary circuit, which the simulator runs with no knowledge
// of its family. [Bench] runs a benchmark, and checks the answer against what is
// known in advance: the secret, a closed form, or the product of the factors.
package families

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"unsafe"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/quantum/sim"
)

// Options tune a circuit or a benchmark. The zero value is the default.
type Options struct {
	// Seed picks the secret, and the outcomes of measurements.
	Seed uint64
	// Base is the number whose order Shor's circuit finds, or 0 for 2.
	Base int
	// MaxMemory bounds the bytes of the circuit and of the diagrams, unless it is 0.
	MaxMemory int64

	// These are as in [sim.Options], and only [Bench] reads them.
	Field      string
	Precision  uint
	Tolerance  float64
	GateByGate bool
	Progress   func(done, total int)
	// SkipWBDD leaves out the count of weighted-BDD nodes.
	SkipWBDD bool
	// Diagram, unless it is empty, runs a benchmark gate by gate on a [WCFLOBDD], a
	// [CFLOBDD] or a [WBDD]. The field auto is then float for shor, and cyclotomic otherwise.
	Diagram string
}

// Instance is one circuit of a family.
type Instance struct {
	Circuit *circuit.Circuit
	// Description says in a line what the circuit does.
	Description string
	// Secret is the bit string that the seed picked, with bit 0 last, or empty if there is none.
	Secret string

	// verify runs the circuit, and returns what it checked or how that failed.
	verify func(*trial) (string, error)
}

type family struct {
	name        string
	least, most int
	// gates is about how many gates the circuit has.
	gates func(n int) int
	build func(n int, options Options) (*Instance, error)
}

func allFamilies() []family {
	linear := func(perQubit int) func(int) int { return func(n int) int { return perQubit*n + 4 } }
	return []family{
		{"ghz", 1, circuit.MaxQubits, linear(1), ghz},
		{"bv", 1, circuit.MaxQubits / 2, linear(4), bernsteinVazirani},
		{"dj", 1, circuit.MaxQubits / 2, linear(5), deutschJozsa},
		{"simon", 1, 1 << 22, linear(5), simon},
		{"qft", 1, 8192, func(n int) int { return n * (n + 4) / 2 }, qft},
		{"grover", 2, 32, groverGates, grover},
		{"shor", 3, 1<<31 - 1, shorGates, shor},
	}
}

// Names returns the names of the families of circuits.
func Names() (names []string) {
	for _, f := range allFamilies() {
		names = append(names, f.name)
	}
	return names
}

// Generate returns a family's circuit. For shor, n is the number to factor. For
// the others it is the length of the secret, or the qubits of ghz.
func Generate(name string, n int, options Options) (*Instance, error) {
	all := allFamilies()
	i := slices.IndexFunc(all, func(f family) bool { return f.name == name })
	if i < 0 {
		return nil, fmt.Errorf("there is no family %q: use %s", name, strings.Join(Names(), ", "))
	}
	f := all[i]
	if n < f.least || n > f.most {
		return nil, fmt.Errorf("%s takes N from %d to %d", name, f.least, f.most)
	}
	if options.Base != 0 && name != "shor" {
		return nil, fmt.Errorf("%s takes no base", name)
	}
	bytes := int64(f.gates(n)) * int64(unsafe.Sizeof(circuit.Gate{}))
	if options.MaxMemory > 0 && bytes > options.MaxMemory {
		return nil, fmt.Errorf("%w of %d bytes: the circuit alone takes %d", core.ErrMemory, options.MaxMemory, bytes)
	}
	instance, err := f.build(n, options)
	if err == nil {
		instance.Circuit.Name = fmt.Sprintf("%s %d", name, n)
	}
	return instance, err
}

func (o Options) simulator() sim.Options {
	return sim.Options{
		Field: o.Field, Precision: o.Precision, Tolerance: o.Tolerance,
		Seed: o.Seed, GateByGate: o.GateByGate, NoArray: true, MaxMemory: o.MaxMemory, Progress: o.Progress,
	}
}

func (o Options) base() int { return cmp.Or(o.Base, 2) }

// Each use of a seed has its own stream of random numbers.
const (
	secretStream = iota + 1
	probeStream
	shotStream
)

func (o Options) random(stream uint64) *rand.Rand { return rand.New(rand.NewPCG(o.Seed, stream)) }

// bitString has bit 0 last.
type bitString string

func randomBits(random *rand.Rand, n int) bitString {
	text := make([]byte, n)
	for i := range text {
		text[i] = '0' + byte(random.Uint64()&1)
	}
	return bitString(text)
}

func (b bitString) bit(i int) bool { return b[len(b)-1-i] == '1' }

// builder adds gates with few allocations, since some circuits have millions.
type builder struct {
	*circuit.Circuit
	single []circuit.Control // by qubit, for gates with one control to share
}

func newBuilder(qubits, gates int) *builder {
	return &builder{Circuit: &circuit.Circuit{Qubits: qubits, Gates: make([]circuit.Gate, 0, gates)}}
}

func (b *builder) under(control int, kind circuit.Kind, theta circuit.Angle, target int) {
	for q := len(b.single); q <= control; q++ {
		b.single = append(b.single, circuit.Control{Qubit: int32(q)})
	}
	b.Append(circuit.Gate{Kind: kind, Angle: theta, Target: int32(target), Controls: b.single[control : control+1 : control+1]})
}

func (b *builder) cx(control, target int) { b.under(control, circuit.X, circuit.Angle{}, target) }

// hadamards adds an H on each of the first n qubits.
func (b *builder) hadamards(n int) {
	for q := range n {
		b.H(q)
	}
}

// flip adds an X on each qubit whose bit has that value.
func (b *builder) flip(bits bitString, value bool) {
	for q := range len(bits) {
		if bits.bit(q) == value {
			b.X(q)
		}
	}
}

// measure measures the first n qubits.
func (b *builder) measure(n int) {
	for q := range n {
		b.Measure(q, q)
	}
}
