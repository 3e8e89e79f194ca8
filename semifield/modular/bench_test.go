package modular_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/semifield/modular"
)

func benchmarkArithmetic[W any](b *testing.B, f primeField[W]) {
	r := rand.New(rand.NewPCG(1, 2))
	y := f.Random(r)
	for name, step := range map[string]func(x W) W{
		"Add": func(x W) W { return f.Add(x, y) },
		"Mul": func(x W) W { return f.Mul(x, y) },
		"Inv": func(x W) W { return f.Add(f.Inv(x), y) },
	} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for x := f.Random(r); b.Loop(); {
				x = step(x)
			}
		})
	}
}

func BenchmarkOneWord(b *testing.B) {
	f, err := modular.New(big.NewInt(8), 1)
	require.NoError(b, err)
	benchmarkArithmetic(b, f)
}

func BenchmarkWide(b *testing.B) {
	for _, bits := range []int{128, 330} {
		f, err := modular.NewWide(big.NewInt(8), bits, 1)
		require.NoError(b, err)
		b.Run(fmt.Sprint(bits), func(b *testing.B) { benchmarkArithmetic(b, f) })
	}
}

func BenchmarkNew(b *testing.B) {
	b.ReportAllocs()
	for seed := uint64(0); b.Loop(); seed++ {
		_, _ = modular.New(big.NewInt(8), seed)
	}
}

func BenchmarkNewWide(b *testing.B) {
	for _, c := range [][2]int{{3, 80}, {202, 330}, {2048, 2120}, {4096, 4170}} {
		b.Run(fmt.Sprintf("order2^%d", c[0]), func(b *testing.B) {
			for seed := uint64(0); b.Loop(); seed++ {
				_, err := modular.NewWide(twoTo(uint(c[0])), c[1], seed)
				require.NoError(b, err)
			}
		})
	}
}

func TestOneWordDoesNotAllocate(t *testing.T) {
	f, err := modular.New(big.NewInt(8), 1)
	require.NoError(t, err)
	x := f.Random(rand.New(rand.NewPCG(1, 2)))
	require.Zero(t, testing.AllocsPerRun(10, func() { x = f.Add(f.Mul(x, x), f.Neg(f.Inv(x))) }))
}
