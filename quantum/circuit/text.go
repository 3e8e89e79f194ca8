package circuit

import (
	"math/big"
	"strconv"
	"strings"
)

// String writes a exactly, as an OpenQASM 2 expression: 3*pi/8, pi/2^60, 0.3, a/2 + b.
func (a Angle) String() string {
	if a.IsZero() {
		return "0"
	}
	var text strings.Builder
	for i, t := range a.Terms() {
		switch negative := t.Coefficient.Sign() < 0; {
		case negative && i == 0:
			text.WriteString("-")
		case negative:
			text.WriteString(" - ")
		case i > 0:
			text.WriteString(" + ")
		}
		text.WriteString(t.magnitude())
	}
	return text.String()
}

// magnitude writes a term without its sign.
func (t Term) magnitude() string {
	size := new(big.Rat).Abs(t.Coefficient)
	text := t.Unit.Name
	switch t.Unit.Kind {
	case RadianUnit:
		return radiansText(size)
	case PiUnit:
		text = "pi"
	case PiParameterUnit:
		text = "pi*" + text
	default:
	}
	if numerator := size.Num(); numerator.BitLen() > 1 {
		text = numerator.String() + "*" + text
	}
	if size.IsInt() {
		return text
	}
	return text + "/" + denominatorText(size.Denom())
}

// radiansText writes a positive rational, as a decimal if it is a short one.
func radiansText(r *big.Rat) string {
	const mostPlaces = 24
	if places, exact := r.FloatPrec(); exact && places <= mostPlaces {
		return r.FloatString(places)
	}
	// Version 3 would round the quotient of two integers.
	return r.Num().String() + ".0/" + denominatorText(r.Denom())
}

func denominatorText(d *big.Int) string {
	const leastPower = 16
	twos := d.TrailingZeroBits()
	if twos < leastPower {
		return d.String()
	}
	power := "2^" + strconv.FormatUint(uint64(twos), 10)
	if odd := new(big.Int).Rsh(d, twos); odd.BitLen() > 1 {
		return "(" + odd.String() + "*" + power + ")"
	}
	return power
}

// String returns the OpenQASM name of k.
func (k Kind) String() string {
	names := [...]string{
		X: "x", Y: "y", Z: "z", H: "h", SX: "sx", SXdg: "sxdg", Phase: "p", RX: "rx", RY: "ry", RZ: "rz",
		Swap: "swap", GlobalPhase: "gphase", Measure: "measure", Reset: "reset",
	}
	if int(k) >= len(names) {
		return "Kind(" + strconv.Itoa(int(k)) + ")"
	}
	return names[k]
}

// String describes g for messages, in the manner of OpenQASM 3: ctrl @ rz(pi/4) q[0], q[1].
func (g Gate) String() string {
	var text strings.Builder
	if g.If != 0 {
		text.WriteString("if (condition " + strconv.Itoa(int(g.If)) + ") ")
	}
	for _, c := range g.Controls {
		if c.Negative {
			text.WriteString("neg")
		}
		text.WriteString("ctrl @ ")
	}
	text.WriteString(g.Kind.String())
	if g.Kind.HasAngle() {
		text.WriteString("(" + g.Angle.String() + ")")
	}
	for i, q := range g.AppendQubits(nil) {
		if i > 0 {
			text.WriteString(",")
		}
		text.WriteString(" q[" + strconv.Itoa(int(q)) + "]")
	}
	if g.Kind == Measure {
		text.WriteString(" -> c[" + strconv.Itoa(int(g.Other)) + "]")
	}
	return text.String()
}
