package sim

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/wcflobdd/wcfl/quantum/circuit"
	"github.com/wcflobdd/wcfl/semifield"
)

// The limits of a run.
const (
	MaxShots = 1 << 30
	// MaxList bounds [Options.List].
	MaxList = 1 << 20
	// MaxOutput bounds the bytes of a result's counts and amplitudes. So does a
	// quarter of [Options.MaxMemory].
	MaxOutput = 1 << 30
)

// Options say how to run a circuit, and what to report.
type Options struct {
	// Field is auto (the default), complexrat, cyclotomic, float, bigfloat or decimal.
	Field string
	// Precision is the bits of bigfloat or the digits of decimal, or 0 for the default.
	Precision uint
	// Tolerance is the relative distance within which floats are equal. It is 0 for
	// [DefaultTolerance], and negative for none.
	Tolerance float64
	// Parameters gives the circuit's parameters their values.
	Parameters map[string]circuit.Angle

	Shots int
	Seed  uint64
	// Amplitudes are the basis states to report, with one 0 or 1 for each qubit.
	Amplitudes []string
	// List also reports non-zero amplitudes, up to that many.
	List int

	// GateByGate applies every gate to the diagram by itself, with no shortcut.
	GateByGate bool
	// NoArray keeps the state in the diagram, however dense it grows. So does GateByGate.
	NoArray bool
	// MaxMemory bounds the bytes of the diagram's tables and the arrays, unless it is 0.
	MaxMemory int64
	// Progress, if set, is called often.
	Progress func(done, total int)
}

// Result is what a run found. Its size and amplitudes are those of the state
// before the final measurements.
type Result struct {
	// Field names the number system, and Exact says that it does not round.
	Field string
	Exact bool
	// Fallback says why auto used floats, if it did.
	Fallback string
	// Array says that the diagram outgrew an array of floats, and the run went on in that.
	Array bool
	// Size counts the diagram's vertices and edges. If the reported state ended in
	// an array, it is that of the last diagram.
	Size int
	// Counts maps outcomes to shots. An outcome has the last classical register
	// first and a space between registers, or every qubit if none is measured.
	Counts map[string]int
	// Amplitudes are those asked for, in order, and then those listed, ascending.
	Amplitudes []Amplitude
	// Collapsed says that an earlier measurement or reset had a random outcome. The
	// state is then the one that more shots reached at each split, and Branch holds
	// its classical bits, written as an outcome.
	Collapsed bool
	Branch    string

	state finalState
}

// Run simulates a circuit in the number system that the options name.
//
// With auto that is a cyclotomic field if all angles are rational multiples of π.
// If they are not, or if the exact numbers outgrow a budget, it is float. The
// budget counts work, so the same options always give the same result.
//
// In float, a state that costs far more as a diagram than as an array moves to one,
// if that fits in memory. Auto gives up exact numbers for the same reason, but later.
func Run(ctx context.Context, c *circuit.Circuit, options Options) (*Result, error) {
	p, err := newProgram(c, options)
	if err != nil {
		return nil, err
	}
	p.allowArrays()
	return p.runByName(ctx)
}

// RunIn is [Run] in any system of complex numbers, which must be a
// [semifield.Approximator] and a [semifield.Magnitude]. Options.Field is only its name.
func RunIn[W any](ctx context.Context, field semifield.Field[W], c *circuit.Circuit, options Options) (*Result, error) {
	p, err := newProgram(c, options)
	if err != nil {
		return nil, err
	}
	return simulate(ctx, p, options.Field, field)
}

func (o *Options) validate(qubits int) error {
	switch {
	case o.Shots < 0 || o.Shots > MaxShots:
		return fmt.Errorf("the number of shots must be from 0 to %d", MaxShots)
	case o.List < 0 || o.List > MaxList:
		return fmt.Errorf("the number of amplitudes to list must be from 0 to %d", MaxList)
	case o.MaxMemory < 0:
		return errors.New("the memory limit must not be negative")
	}
	for _, bits := range o.Amplitudes {
		if strings.Trim(bits, "01") != "" {
			return fmt.Errorf("amplitude %.40q: a basis state is written with 0 and 1", bits)
		}
		if len(bits) != qubits {
			return fmt.Errorf("amplitude %.40q has %d bits, but the circuit has %d qubits", bits, len(bits), qubits)
		}
	}
	return nil
}
