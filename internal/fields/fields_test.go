package fields

import (
	"math/big"
	"reflect"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/semifield"
	"github.com/wcflobdd/wcfl/semifield/bigfloat"
	"github.com/wcflobdd/wcfl/semifield/decimal"
	"github.com/wcflobdd/wcfl/semifield/float"
)

func open(t *testing.T, name string, settings Settings) Field {
	t.Helper()
	system, ok := Lookup(name)
	require.True(t, ok)
	f, err := system.Open(settings)
	require.NoError(t, err)
	return f
}

func TestBoxesKeepJustTheOptionalInterfaces(t *testing.T) {
	for _, system := range All() {
		f := open(t, system.Name, Settings{})
		for _, method := range []string{"Neg", "Conj", "AbsSquared", "CompareAbs", "Approx", "FromRat", "RootOfUnity", "Cis", "Epsilon", "Neighbours"} {
			_, want := reflect.TypeOf(f.unboxed()).MethodByName(method)
			_, got := reflect.TypeOf(f).MethodByName(method)
			assert.Equal(t, want, got, "%s.%s", system.Name, method)
		}
	}
}

func TestRowsTellTheTruth(t *testing.T) {
	for _, system := range All() {
		f := open(t, system.Name, Settings{})
		_, rounds := f.(semifield.Inexact)
		_, subtracts := f.(semifield.Negator[Value])
		_, isComplex := f.(exactComplex[Value])
		assert.Equal(t, []bool{!rounds, subtracts, isComplex}, []bool{system.Exact, system.Subtracts, system.Complex}, system.Name)
		assert.Equal(t, system.TunedBy == Precision, system.DefaultPrecision > 0, system.Name)
		assert.Equal(t, system.Name == Modular, Prime(f) != nil, system.Name)
	}
}

func TestSettingsAndDefaults(t *testing.T) {
	epsilon := func(name string, precision uint) float64 {
		return open(t, name, Settings{Precision: precision}).(semifield.Inexact).Epsilon()
	}
	bits, _ := bigfloat.New(DefaultBits)
	digits, _ := decimal.New(DefaultDigits)
	assert.Equal(t, bits.Epsilon(), epsilon(BigFloat, 0))
	assert.Equal(t, digits.Epsilon(), epsilon(Decimal, 0))
	assert.Less(t, epsilon(BigFloat, 200), bits.Epsilon())

	_, err := open(t, Cyclotomic, Settings{}).Parse("zeta3")
	require.Error(t, err)
	_, err = open(t, Cyclotomic, Settings{Order: big.NewInt(24)}).Parse("zeta3")
	require.NoError(t, err)

	system, _ := Lookup(Float)
	_, err = system.Open(Settings{Tolerance: -1})
	require.Error(t, err)
}

func TestValuesComeOutAsTheyWentIn(t *testing.T) {
	v, err := open(t, Float, Settings{}).Parse("1+2i")
	require.NoError(t, err)
	assert.Equal(t, float.FromComplex(1+2i), Unbox[float.Value](v))
	assert.Equal(t, float.Value{}, Unbox[float.Value](Value{}))

	f := open(t, Modular, Settings{Seed: 1})
	z, err := f.Parse("3/5+4i/5")
	require.NoError(t, err)
	conjugate, err := f.Parse("3/5-4i/5")
	require.NoError(t, err)
	assert.True(t, f.Equal(f.Mul(z, conjugate), f.One()))
}

func TestNames(t *testing.T) {
	assert.Equal(t, "float, bigfloat or decimal", Names(func(s System) bool { return s.Complex && !s.Exact }))
	assert.Equal(t, "float", Names(func(s System) bool { return s.TunedBy == Tolerance }))
	_, ok := Lookup(Auto)
	assert.False(t, ok)
}
