package circuit

import (
	"errors"
	"fmt"
	"math"
)

// The limits of a circuit.
const (
	MaxQubits = 1 << 24
	MaxBits   = 1 << 24
	MaxGates  = 1 << 26
)

// Validate reports the first thing that makes c malformed. Circuits from the
// readers always pass. It takes time linear in the size of c.
func (c *Circuit) Validate() error {
	if err := c.validateSize(); err != nil {
		return err
	}
	v := validator{Circuit: c, bits: c.Bits(), stamps: make([]uint32, c.Qubits)}
	if err := v.wireLists(); err != nil {
		return err
	}
	for i, condition := range c.Conditions {
		if err := v.condition(i, condition); err != nil {
			return fmt.Errorf("condition %d: %w", i+1, err)
		}
	}
	for i := range c.Gates {
		if err := v.gate(i, &c.Gates[i]); err != nil {
			return fmt.Errorf("gate %d (%v): %w", i, c.Gates[i].Kind, err)
		}
	}
	return nil
}

func (c *Circuit) validateSize() error {
	switch {
	case c == nil:
		return errors.New("the circuit is nil")
	case c.Qubits < 0:
		return fmt.Errorf("a circuit cannot have %d qubits", c.Qubits)
	case c.Qubits > MaxQubits:
		return fmt.Errorf("%d qubits are over the limit of %d", c.Qubits, MaxQubits)
	case len(c.Gates) > MaxGates:
		return fmt.Errorf("%d gates are over the limit of %d", len(c.Gates), MaxGates)
	}
	room := MaxBits
	for _, r := range c.Registers {
		if r.Bits < 0 {
			return fmt.Errorf("register %q cannot have %d bits", r.Name, r.Bits)
		}
		if room -= r.Bits; room < 0 {
			return fmt.Errorf("register %q is over the limit of %d classical bits", r.Name, MaxBits)
		}
	}
	return nil
}

type validator struct {
	*Circuit
	bits int
	// stamps[q] == stamp where the gate or list in hand has named q.
	stamps []uint32
	stamp  uint32
}

func (v *validator) claim(q int) error {
	if q < 0 || q >= v.Qubits {
		return fmt.Errorf("qubit %d is out of range: the circuit has %d", q, v.Qubits)
	}
	if v.stamps[q] == v.stamp {
		return fmt.Errorf("qubit %d is named twice", q)
	}
	v.stamps[q] = v.stamp
	return nil
}

func (v *validator) bit(b int32) error {
	if b < 0 || int(b) >= v.bits {
		return fmt.Errorf("classical bit %d is out of range: the circuit has %d", b, v.bits)
	}
	return nil
}

func (v *validator) wireLists() error {
	for _, list := range []struct {
		name      string
		wires     []int
		ascending bool
	}{
		{"Ancillas", v.Ancillas, true}, {"Garbage", v.Garbage, true},
		{"LayoutIn", v.LayoutIn, false}, {"LayoutOut", v.LayoutOut, false},
	} {
		v.stamp++
		for i, q := range list.wires {
			if err := v.claim(q); err != nil {
				return fmt.Errorf("%s: %w", list.name, err)
			}
			if list.ascending && i > 0 && q < list.wires[i-1] {
				return fmt.Errorf("%s: the wires must ascend", list.name)
			}
		}
	}
	return nil
}

func (v *validator) condition(i int, c Condition) error {
	switch {
	case len(c.Bits) != len(c.Values):
		return fmt.Errorf("%d bits have %d values", len(c.Bits), len(c.Values))
	case c.Within < 0 || int(c.Within) > i:
		return errors.New("it must be within an earlier condition")
	case c.At < 0 || c.At > len(v.Gates):
		return fmt.Errorf("it is read after %d gates, but the circuit has %d", c.At, len(v.Gates))
	case c.Within > 0 && v.Conditions[c.Within-1].At > c.At:
		return errors.New("it is read before the condition that it is within")
	}
	for _, b := range c.Bits {
		if err := v.bit(b); err != nil {
			return err
		}
	}
	return nil
}

func (v *validator) gate(i int, g *Gate) error {
	switch {
	case !g.Kind.IsUnitary() && g.Kind != Measure && g.Kind != Reset:
		return errors.New("there is no such kind")
	case !g.Kind.HasMatrix() && g.Kind != Swap && len(g.Controls) > 0:
		return errors.New("it cannot have controls")
	case !g.Kind.HasAngle() && !g.Angle.IsZero():
		return errors.New("it takes no angle")
	case g.If < 0 || int(g.If) > len(v.Conditions):
		return fmt.Errorf("there is no condition %d", g.If)
	case g.If > 0 && v.Conditions[g.If-1].At > i:
		return fmt.Errorf("it comes before condition %d is read", g.If)
	}
	if err := g.Angle.validate(); err != nil || g.Kind == GlobalPhase {
		return err
	}
	v.stamp++
	for _, c := range g.Controls {
		if err := v.claim(int(c.Qubit)); err != nil {
			return err
		}
	}
	if err := v.claim(int(g.Target)); err != nil {
		return err
	}
	switch g.Kind {
	case Swap:
		return v.claim(int(g.Other))
	case Measure:
		return v.bit(g.Other)
	default:
		return nil
	}
}

func (a Angle) validate() error {
	for _, t := range a.Terms() {
		u := t.Unit
		named := u.Kind == ParameterUnit || u.Kind == PiParameterUnit || u.Kind == OpaqueUnit
		switch {
		case u.Kind == undefinedUnit:
			return errors.New("its angle is undefined: it was made from a zero denominator or a nil rational")
		case !named && u.Kind != PiUnit && u.Kind != RadianUnit:
			return errors.New("its angle has an unknown unit")
		case named == (u.Name == ""):
			return errors.New("parameters and opaque constants must have names, and other units must not")
		case math.IsNaN(u.Value) || math.IsInf(u.Value, 0):
			return errors.New("its angle is not a finite number")
		}
	}
	return nil
}
