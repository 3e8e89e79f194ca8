package logprob

import (
	"fmt"
	"math/big"
	"sort"
	"strings"

	"github.com/wcflobdd/wcfl/semifield"
	"github.com/wcflobdd/wcfl/semifield/internal/numtext"
)

// Format writes 0, 1 or a power such as e^-0.6931, with the fewest digits that
// give a back.
func (f *Field) Format(a Value) string {
	if a.log == nil {
		return "0"
	}
	if a.log.Sign() == 0 {
		return "1"
	}
	log := new(big.Rat).SetFrac(a.log, new(big.Int).Lsh(big.NewInt(1), f.bits))
	enough := int(f.bits)/3 + 1
	places := sort.Search(enough, func(places int) bool {
		back, err := f.parseLog(log.FloatString(places))
		return err == nil && f.Equal(back, a)
	})
	return "e^" + log.FloatString(places)
}

// Parse reads a number, such as 0.25, 1/3 or 1e-5000, or its logarithm in the
// form e^-1.5 or exp(-1.5).
func (f *Field) Parse(text string) (Value, error) {
	trimmed := strings.TrimSpace(text)
	if log, ok := strings.CutPrefix(trimmed, "e^"); ok {
		return f.parseLog(log)
	}
	if strings.HasPrefix(trimmed, "exp(") && strings.HasSuffix(trimmed, ")") {
		return f.parseLog(trimmed[len("exp(") : len(trimmed)-1])
	}
	x, err := numtext.ParseReal(text)
	if err != nil {
		return Value{}, err
	}
	if x.Num.Sign() < 0 {
		return Value{}, fmt.Errorf("number %.40q: must not be negative; write a logarithm x as e^x", text)
	}
	return f.fromFloat(x.Float(f.bits + guardBits)), nil
}

func (f *Field) parseLog(text string) (a Value, err error) {
	if numtext.IsMinusInfinity(text) {
		return Value{}, nil
	}
	log, err := numtext.ParseRat(text)
	if err != nil {
		return Value{}, err
	}
	err = semifield.Guard(func() { a = f.FromLog(log) })
	return a, err
}
