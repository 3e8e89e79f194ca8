package complexrat

import (
	"math/big"

	"github.com/wcflobdd/wcfl/semifield/internal/numtext"
)

// Format writes a as a person would: 1/2, -i, (3+4i)/5, 1/2^100.
func (*Field) Format(a Value) string {
	if a.isZero() {
		return "0"
	}
	terms := []numtext.Term{{Coefficient: a.re.Big()}, {Coefficient: a.im.Big(), Symbol: "i"}}
	return numtext.Number{Num: big.NewInt(1), Den: a.den.Big(), Terms: terms}.String()
}

// Parse reads what [Field.Format] writes, and any other expression in + - * / ^
// and parentheses over decimal numbers and i, such as 0.5-1e-3i.
//
// A text may have 2^24 bytes and nest 100 deep, and may cost as much as four
// operations at their limit. An error gives the column.
func (f *Field) Parse(text string) (Value, error) {
	c := new(calculation)
	return numtext.Parse(numtext.Algebra[Value]{
		Meter: &c.Meter, Whole: whole, Root: c.rootOfUnity,
		Add: c.add, Mul: c.mul, Inv: c.inv, Neg: f.Neg, IsZero: (*Value).isZero,
	}, text)
}
