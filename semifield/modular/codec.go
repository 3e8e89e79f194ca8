package modular

import (
	"context"
	"fmt"
	"math/big"

	"github.com/wcflobdd/wcfl/semifield/internal/wire"
)

const nameFormat = "modular prime=%d order=%d root=%d"

// Name identifies the prime and the root of unity in a saved diagram. [FromName] undoes it.
func (f *Field) Name() string {
	return fmt.Sprintf(nameFormat, f.m.p, f.group.order, f.m.residue(f.zeta))
}

// Name identifies the prime and the root of unity in a saved diagram. [WideFromName] undoes it.
func (f *WideField) Name() string {
	return fmt.Sprintf(nameFormat, f.p, f.group.order, f.squares[0].view())
}

// Encode writes the least residue that is not negative.
func (f *Field) Encode(a Value) []byte { return wire.Encode(new(big.Int).SetUint64(f.m.residue(a))) }

// Encode writes the least residue that is not negative.
func (*WideField) Encode(a WideValue) []byte { return wire.Encode(a.view()) }

// Decode undoes Encode.
func (f *Field) Decode(data []byte) (Value, error) {
	n, err := decodeResidue(data, f.Prime())
	if err != nil {
		return 0, err
	}
	return f.fromInt(n), nil
}

// Decode undoes Encode.
func (f *WideField) Decode(data []byte) (WideValue, error) {
	n, err := decodeResidue(data, f.p)
	if err != nil {
		return WideValue{}, err
	}
	return wideValue(n), nil
}

func decodeResidue(data []byte, p *big.Int) (*big.Int, error) {
	return wire.DecodeExactly(data, func(n *big.Int) []byte { return wire.Encode(n) }, func(n []*big.Int) (*big.Int, bool) {
		if len(n) != 1 {
			return nil, false
		}
		return n[0], n[0].Sign() >= 0 && n[0].Cmp(p) < 0
	})
}

// FromName returns the field that has a name, to load a diagram into. Its error
// bounds hold only if the prime was drawn at random, apart from what is now compared.
func FromName(name string) (*Field, error) {
	g, p, root, err := parseName(context.Background(), name, wordBits)
	if err != nil {
		return nil, err
	}
	f := fieldOf(g, p.Uint64())
	f.zeta = f.fromInt(root)
	return f, nil
}

// WideFromName is [FromName] for a prime of any width. Testing one of several thousand bits takes seconds.
func WideFromName(ctx context.Context, name string) (*WideField, error) {
	g, p, root, err := parseName(ctx, name, MaxBits)
	if err != nil {
		return nil, err
	}
	return wideFieldOf(g, p, root), nil
}

func parseName(ctx context.Context, name string, maxBits int) (g group, p, root *big.Int, err error) {
	bad := func(problem string) (group, *big.Int, *big.Int, error) {
		return group{}, nil, nil, fmt.Errorf("modular: %.60q %s", name, problem)
	}
	p, root = new(big.Int), new(big.Int)
	order, one := new(big.Int), big.NewInt(1)
	// Three numbers of MaxBits have fewer digits than that.
	if _, err := fmt.Sscanf(name[:min(len(name), MaxBits)], nameFormat, p, order, root); err != nil || fmt.Sprintf(nameFormat, p, order, root) != name {
		return bad("is no name of a field")
	}
	if order.Bit(0) == 1 || order.Cmp(p) >= 0 || root.Sign() <= 0 || root.Cmp(p) >= 0 {
		return bad("has an order or a root that is out of range")
	}
	if g, err = newGroup(order, p.BitLen(), maxBits, 1); err != nil {
		return g, nil, nil, err
	}
	if !p.ProbablyPrime(0) {
		return bad("has a modulus that is not prime")
	}
	isOne := func(exponent *big.Int) bool { return new(big.Int).Exp(root, exponent, p).Cmp(one) == 0 }
	exact := isOne(order)
	for _, factor := range g.factors {
		if err := ctx.Err(); err != nil {
			return g, nil, nil, err
		}
		exact = exact && !isOne(new(big.Int).Quo(order, factor.Prime))
	}
	if !exact {
		return bad("has a root of another order")
	}
	return g, p, root, nil
}
