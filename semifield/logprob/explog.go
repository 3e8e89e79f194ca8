package logprob

import (
	"math/big"
	"sync"

	"github.com/ALTree/bigfloat"
)

const (
	guardBits = 32
	// Up to this precision the library's stored 1024 bits of π suffice.
	storedPiBits = 400
)

// piLock guards the library's cache of π, which it extends with no lock of its own.
var piLock sync.RWMutex

func withPi(function func(*big.Float) *big.Float, x *big.Float) *big.Float {
	if x.Prec() <= storedPiBits {
		piLock.RLock()
		defer piLock.RUnlock()
	} else {
		piLock.Lock()
		defer piLock.Unlock()
	}
	return function(x)
}

// exp returns e^x to about the given precision.
func exp(x *big.Float, bits uint) *big.Float {
	// The library starts from a float64 guess, which is too poor where that is
	// subnormal. So x is halved to below 2^9, and the result squared.
	halvings := max(x.MantExp(nil)-9, 0)
	y := withPi(bigfloat.Exp, new(big.Float).SetMantExp(x, -halvings).SetPrec(bits))
	for range halvings {
		y.Mul(y, y)
	}
	return y
}

// fromFloat takes the logarithm of x ≥ 0, which has guard bits.
func (f *Field) fromFloat(x *big.Float) Value {
	if x.Sign() == 0 {
		return Value{}
	}
	// The library's work grows with x's exponent, so a large one is taken out.
	twos := x.MantExp(nil)
	if max(twos, -twos) <= 64 {
		twos = 0
	}
	log := withPi(bigfloat.Log, new(big.Float).SetMantExp(x, -twos))
	if twos != 0 {
		whole := withPi(bigfloat.Log, big.NewFloat(2).SetPrec(x.Prec()+guardBits))
		log = whole.Add(whole.Mul(whole, big.NewFloat(float64(twos))), log)
	}
	exact, _ := log.Rat(nil)
	return f.FromLog(exact)
}
