package sim

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"

	"github.com/wcflobdd/wcfl/internal/fields"
	"github.com/wcflobdd/wcfl/internal/unitary"
	"github.com/wcflobdd/wcfl/internal/work"
	"github.com/wcflobdd/wcfl/semifield"
	"github.com/wcflobdd/wcfl/semifield/cyclotomic"
	"github.com/wcflobdd/wcfl/semifield/float"
)

// The defaults of the number systems that round.
const (
	DefaultTolerance = fields.SimulatorTolerance
	DefaultBits      = fields.DefaultBits
	DefaultDigits    = fields.DefaultDigits
)

// Auto lets exact arithmetic do this much work on large numbers, and this much
// more for each gate. An operation costs the product of its operands' bytes.
const (
	exactWork        = 1 << 33
	exactWorkPerGate = 1 << 14
)

func ratio(numerator, denominator int64) *big.Rat { return big.NewRat(numerator, denominator) }

// runByName gives the two systems that auto uses code of their own, for speed.
func (p *program) runByName(ctx context.Context) (*Result, error) {
	switch p.Field {
	case "", fields.Auto:
		return p.runAuto(ctx)
	case fields.Cyclotomic:
		field, err := p.exactField()
		if err != nil {
			return nil, fmt.Errorf("no cyclotomic field holds this circuit: %w", err)
		}
		return simulate(ctx, p, p.Field, newMeteredField(ctx, field, math.MaxInt64))
	case fields.Float:
		field, err := p.floatField()
		if err != nil {
			return nil, err
		}
		return simulate(ctx, p, p.Field, field)
	}
	system, _ := fields.Lookup(p.Field)
	if !system.Complex {
		return nil, fmt.Errorf("cannot simulate in %q: use auto, %s", p.Field, fields.Names(func(s fields.System) bool { return s.Complex }))
	}
	field, err := system.Open(fields.Settings{Precision: p.Precision})
	if err != nil {
		return nil, err
	}
	return simulate[fields.Value](ctx, p, p.Field, field)
}

func (p *program) runAuto(ctx context.Context) (*Result, error) {
	floats, err := p.floatField()
	if err != nil {
		return nil, err
	}
	exact, reason := p.exactField()
	if reason == nil {
		budget := exactWork + exactWorkPerGate*int64(len(p.gates))
		result, err := simulate(ctx, p, fields.Cyclotomic, newMeteredField(ctx, exact, budget))
		switch tooLarge := new(*semifield.LimitError); {
		case errors.As(err, tooLarge):
			reason = errors.New("the exact numbers grew too large")
		case errors.Is(err, errOutgrown):
			reason = errors.New("the exact diagram outgrew an array")
		default:
			return result, err
		}
	}
	result, err := simulate(ctx, p, fields.Float, floats)
	if err == nil {
		result.Fallback = reason.Error()
	}
	return result, err
}

func (p *program) floatField() (*float.Field, error) {
	return float.New(max(0, cmp.Or(p.Tolerance, DefaultTolerance)))
}

func (p *program) exactField() (*cyclotomic.Field, error) {
	if len(p.needs.Variables) > 0 {
		return nil, errors.New("an angle is not a rational multiple of π")
	}
	if p.needs.Order.BitLen() > unitary.MaxOrderBits {
		return nil, fmt.Errorf("the angles need a root of unity of an order above 2^%d", unitary.MaxOrderBits)
	}
	return cyclotomic.NewBig(p.needs.Order)
}

// meteredField is a cyclotomic field that charges for large numbers. It stops with a
// [semifield.LimitError] when the budget is spent or the context has ended, since
// a manager looks at its context only after many operations.
type meteredField struct {
	*cyclotomic.Field
	meter work.Meter
	// small is the bytes of a number that is free: a monomial, or a few terms.
	small int
}

func newMeteredField(ctx context.Context, field *cyclotomic.Field, budget int64) *meteredField {
	poll := work.Poll(ctx.Err).AtMost(int(min(budget/work.Interval, math.MaxInt)))
	return &meteredField{field, work.Meter{Poll: poll}, 256 + field.Order().BitLen()/4}
}

func (m *meteredField) charge(a, b int) {
	if max(a, b) <= m.small {
		return
	}
	if m.meter.Spend(int(min(int64(max(a, 64))*int64(max(b, 64)), math.MaxInt32))) != nil {
		panic(&semifield.LimitError{Reason: "exact arithmetic has spent its budget"})
	}
}

func (m *meteredField) Add(a, b cyclotomic.Value) cyclotomic.Value {
	m.charge(m.Bytes(a), m.Bytes(b))
	return m.Field.Add(a, b)
}

func (m *meteredField) Mul(a, b cyclotomic.Value) cyclotomic.Value {
	m.charge(m.Bytes(a), m.Bytes(b))
	return m.Field.Mul(a, b)
}

func (m *meteredField) AbsSquared(a cyclotomic.Value) cyclotomic.Value {
	m.charge(m.Bytes(a), m.Bytes(a))
	return m.Field.AbsSquared(a)
}

// Inv pays afterwards, since the inverse of a short sum can be a long one.
func (m *meteredField) Inv(a cyclotomic.Value) cyclotomic.Value {
	inverse := m.Field.Inv(a)
	m.charge(m.Bytes(inverse), m.Bytes(inverse))
	return inverse
}
