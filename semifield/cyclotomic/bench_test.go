package cyclotomic_test

import (
	"math/big"
	"testing"

	"github.com/wcflobdd/wcfl/semifield/cyclotomic"
)

func BenchmarkArithmetic(b *testing.B) {
	deep := "ζ" + twoTo(2050).String()
	for _, c := range []struct {
		name  string
		order *big.Int
		x, y  string
	}{
		{"monomial8", big.NewInt(8), "ζ8/√2^7", "-i/2"},
		{"dense8", big.NewInt(8), "(3+ζ8-2i+5ζ8^3)/4", "(1-7ζ8+i+2ζ8^3)/17"},
		{"dense16", big.NewInt(16), "(1+2ζ16)^7/8", "(1-ζ16^3)^9"},
		{"dense24", big.NewInt(24), "(1+2ζ24)^7/8", "(1-ζ24^5)^9"},
		{"monomial2^2050", twoTo(2050), deep + "^-77/√2", deep + "^-12345"},
		{"rational80000bits", big.NewInt(8), "(3^50000+2)/2^80000", "(7^28000+2)/(5^34000+2)"},
	} {
		f := newBig(b, c.order)
		x, y := f.parse(c.x), f.parse(c.y)
		for _, operation := range []struct {
			name string
			run  func()
		}{
			{"Add", func() { f.Add(x, y) }}, {"Mul", func() { f.Mul(x, y) }}, {"Inv", func() { f.Inv(x) }},
			{"Hash", func() { f.Hash(x) }}, {"Approx", func() { f.Approx(x) }},
		} {
			b.Run(c.name+"/"+operation.name, func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					operation.run()
				}
			})
		}
	}
}

func BenchmarkNew(b *testing.B) {
	for name, order := range map[string]*big.Int{"8": big.NewInt(8), "2^11·5^10": big.NewInt(2048 * 9765625), "2^2050": twoTo(2050)} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				_, _ = cyclotomic.NewBig(order)
			}
		})
	}
}
