package core_test

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
	"math/big"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/internal/fields"
	"github.com/wcflobdd/wcfl/semifield"
	"github.com/wcflobdd/wcfl/semifield/boolean"
	"github.com/wcflobdd/wcfl/semifield/float"
)

func saved[W any](m *core.Manager[W], d core.Diagram[W]) []byte {
	var file bytes.Buffer
	must(0, m.Save(context.Background(), &file, d))
	return file.Bytes()
}

// The files of testdata/v1 are as the first release of the format wrote them. They must never be written anew.
func TestFilesOfVersion1StillLoad(t *testing.T) {
	for file, c := range map[string]struct{ system, factor, a, b string }{
		"boolean":      {"boolean", "1", "0", "1"},
		"nonneg":       {"nonneg", "2/7", "1e30", "1/3"},
		"maxplus":      {"maxplus", "-5/2", "1e30", "1/3"},
		"logprob":      {"logprob precision=64", "e^-1000000.5", "e^0.25", "e^-3"},
		"complexrat":   {"complexrat", "(3+4i)/5", "-i/2^100", "1e30"},
		"cyclotomic":   {"cyclotomic order=24", "1/(2^1000*sqrt2)", "(1+2*zeta24-5*zeta3)/7", "-zeta8^3*3^50"},
		"float":        {"float tolerance=1e-11", "1.5*2^-4000", "0.1-2i", "1e-310+i"},
		"bigfloat":     {"bigfloat precision=200", "3*2^-4000", "1/3-2i", "-1e100i"},
		"decimal":      {"decimal precision=40", "1e-400", "1/3-20i", "-1e100i"},
		"modular":      {"modular prime=18446744069414584321 order=8 root=16777216", "-1", "2/3", "1e15"},
		"modular-wide": {"modular prime=170141183460469231731687303715884105727 order=2 root=170141183460469231731687303715884105726", "-1", "2/3", "1e30"},
	} {
		t.Run(file, func(t *testing.T) {
			ctx := t.Context()
			system, f, err := fields.FromName(ctx, c.system)
			require.NoError(t, err)
			parse := func(text string) fields.Value {
				if system.Name != fields.Modular {
					return must(f.Parse(text))
				}
				r, _ := new(big.Rat).SetString(text)
				w, _ := f.(semifield.Rationals[fields.Value]).FromRat(r)
				return w
			}
			// Each pair starts with one, so that the diagram takes no arithmetic, whose rounding might change.
			weights := map[rune]fields.Value{'0': f.Zero(), '1': f.One(), 'a': parse(c.a), 'b': parse(c.b)}
			var values []fields.Value
			for _, key := range "1a1b1b1a" + "10011100" + "1b1a1a1b" + "00001a10" {
				values = append(values, weights[key])
			}
			m := core.New[fields.Value](f)
			want := must(m.Scale(must(m.FromValues(ctx, values)), parse(c.factor)))
			path := filepath.Join("testdata", "v1", file+".wcfl")
			data := must(os.ReadFile(path))
			assert.Equal(t, c.system, must(core.SavedSystem(bytes.NewReader(data))))
			got, err := m.Load(ctx, iotest.OneByteReader(bytes.NewReader(data)))
			require.NoError(t, err)
			assert.True(t, must(got.Equal(want)))
			assert.Equal(t, data, saved(m, got))
		})
	}
}

// digits is a number system of a user's own: the integers modulo 7.
type digits struct {
	name  string
	lossy bool
}

func (digits) Zero() int           { return 0 }
func (digits) One() int            { return 1 }
func (digits) Add(a, b int) int    { return (a + b) % 7 }
func (digits) Mul(a, b int) int    { return a * b % 7 }
func (digits) Inv(a int) int       { return a * a * a * a * a % 7 }
func (digits) Equal(a, b int) bool { return a == b }
func (digits) Hash(a int) uint64   { return uint64(a) }
func (digits) Format(a int) string { return strconv.Itoa(a) }
func (f digits) Name() string      { return f.name }

func (f digits) Encode(a int) []byte {
	if f.lossy {
		a = 1
	}
	return []byte{byte(a)}
}

func (digits) Decode(data []byte) (int, error) {
	if len(data) != 1 || data[0] >= 7 {
		return 0, errors.New("no digit")
	}
	return int(data[0]), nil
}

// framed makes a file of a body over digits, as docs/diagrams.md says.
func framed(body ...byte) []byte {
	file := append(binary.LittleEndian.AppendUint64([]byte("wcfl diagram 1\ndigits\n"), uint64(len(body))), body...)
	return binary.LittleEndian.AppendUint32(file, crc32.ChecksumIEEE(file))
}

func TestAUsersOwnSystemHasTheDocumentedFormat(t *testing.T) {
	m := core.New(digits{name: "digits"})
	assert.Equal(t, framed(2, 3, 1, 1, 1, 3, 1, 2, 0, 4, 0, 3, 0, 0, 0, 0, 2, 1, 1, 0, 1, 0, 2, 0, 2), saved(m, must(m.FromValues(t.Context(), []int{2, 0, 2, 6}))))
	assert.Equal(t, framed(5, 0, 0, 0), saved(m, must(m.Constant(5, 0))))
}

func TestSaveWritesNothingThatWouldNotLoad(t *testing.T) {
	for want, f := range map[string]semifield.Field[int]{
		"it is no semifield.Codec":                    struct{ semifield.Field[int] }{digits{}},
		"cannot read back the weight 2":               digits{name: "digits", lossy: true},
		`is one line of 1 to 65536 bytes, not "a\nb"`: digits{name: "a\nb"},
		`not ""`:   digits{},
		`not "xxx`: digits{name: strings.Repeat("x", 1<<16+1)},
	} {
		var file bytes.Buffer
		m := core.New(f)
		assert.ErrorContains(t, m.Save(t.Context(), &file, must(m.Pop(2))), want)
		assert.Zero(t, file.Len())
	}
	m := core.New(digits{name: strings.Repeat("x", 1<<16)})
	assert.NoError(t, failure(m.Load(t.Context(), bytes.NewReader(saved(m, must(m.Pop(2)))))))
}

func TestAFileFollowsTheDiagramAndNotTheFunction(t *testing.T) {
	m := newFixture(t)
	d := m.must(m.Add(t.Context(), m.must(m.Hadamard(1<<28+2)), m.must(m.Not(1<<28+2))))
	file := saved(m.Manager, d)
	assert.Less(t, len(file), 2*must(m.Size(t.Context(), d)))
	m.same(d, m.must(m.Load(t.Context(), bytes.NewReader(file))))
}

func TestEveryCutAndEveryChangedBitIsAnError(t *testing.T) {
	m := newFixture(t)
	file := saved(m.Manager, m.fold(m.values(5, m.small)))
	load := func(data []byte) error { return failure(m.Load(t.Context(), bytes.NewReader(data))) }
	for at := range file {
		require.ErrorContains(t, load(file[:at]), "cut short", at)
		for bit := range 8 {
			file[at] ^= 1 << bit
			require.ErrorIs(t, load(file), core.ErrFormat, at)
			file[at] ^= 1 << bit
		}
	}
	require.NoError(t, load(file))
	assert.ErrorContains(t, load(append(file, 0)), "more bytes follow")
	assert.ErrorContains(t, load([]byte("OPENQASM 2.0;\n")), `does not start with "wcfl diagram"`)
	assert.ErrorContains(t, load([]byte("wcfl diagram 10\n")), `version "10"`)
	assert.ErrorContains(t, load([]byte("wcfl diagram 1\n\x1b[2J\n")), "name of its number system is damaged")
	assert.ErrorContains(t, load([]byte("wcfl diagram 1\n"+strings.Repeat("x", 1<<17))), "more than 65536 bytes")
	assert.ErrorContains(t, failure(core.New(boolean.New()).Load(t.Context(), bytes.NewReader(file))), `the manager is over "boolean"`)
}

func TestLoadRefusesABodyThatBreaksAnInvariant(t *testing.T) {
	// Each body is: variables; weights; tuples; groupings; factor. Grouping 0 is a fork.
	for want, body := range map[string][]byte{
		"1 to 1073741824 variables":               {0, 0, 0, 0},
		"a number is cut short":                   {1, 1, 1, 1, 0, 1, 0, 0},
		"a count is out of range":                 {1, 1, 2, 1},
		"weight 0: no digit":                      {1, 1, 1, 9, 0, 0},
		"a weight is zero":                        {1, 1, 1, 0, 0, 0},
		"a weight is out of range":                {1, 1, 1, 1, 0, 1, 0, 0, 1},
		"a level is out of range":                 {1, 1, 1, 1, 0, 1, 1, 0, 0},
		"the kind of a grouping":                  {1, 1, 1, 1, 0, 1, 0, 4, 0},
		"the diagram ends early":                  {1, 0, 0, 0, 0},
		"is no head-grouping, before byte 10":     {1, 1, 1, 1, 0, 1, 0, 3, 0, 0},
		"is no head-grouping, before byte 9":      {2, 1, 1, 1, 0, 1, 0, 0, 0},
		"a return tuple is empty":                 {2, 0, 1, 0, 0},
		"has an exit twice":                       {2, 0, 1, 3, 1, 0, 1, 0},
		"a callee is out of range":                {2, 1, 1, 1, 0, 2, 0, 3, 0, 1, 1},
		"a callee is not one level down":          {4, 1, 1, 1, 0, 2, 0, 3, 0, 2, 0},
		"does not fit its callee":                 {2, 1, 1, 1, 1, 1, 0, 2, 0, 3, 0, 1, 0, 0, 1},
		"does not fit its callee, before byte 13": {2, 1, 1, 1, 0, 2, 0, 3, 0, 1, 0, 0, 1},
		"out of order, before byte 13":            {2, 1, 1, 1, 0, 2, 0, 3, 0, 1, 0, 0, 2},
		"out of order, before byte 16":            {2, 1, 1, 1, 1, 2, 1, 0, 2, 0, 3, 0, 1, 0, 0, 1},
		"two middle vertices":                     {2, 1, 1, 1, 0, 2, 0, 3, 0, 1, 0, 0, 0, 0, 0},
		"a padding variable":                      {3, 1, 1, 1, 0, 3, 0, 2, 0, 1, 0, 0, 0, 2, 1, 1, 0, 0},
	} {
		err := failure(core.New(digits{name: "digits"}).Load(t.Context(), bytes.NewReader(framed(body...))))
		assert.ErrorIs(t, err, core.ErrFormat, want)
		assert.ErrorContains(t, err, want)
	}
}

func TestLoadSnapsToTheWeightsOfATolerantManager(t *testing.T) {
	ctx, f := t.Context(), must(float.New(0.01))
	fold := func(m *core.Manager[float.Value], a, b complex128) core.Diagram[float.Value] {
		return must(m.FromValues(ctx, []float.Value{f.One(), float.FromComplex(a), f.One(), float.FromComplex(b)}))
	}
	from, into := core.New(f), core.New(f)
	want := fold(into, 2, 2)
	assert.True(t, must(want.Equal(must(into.Load(ctx, bytes.NewReader(saved(from, fold(from, 1.985, 2.015))))))))
}

type endless struct{}

func (endless) Read(p []byte) (int, error) { return len(p), nil }

func TestLoadKeepsToItsLimits(t *testing.T) {
	claiming := func(length uint64) io.Reader {
		return io.MultiReader(bytes.NewReader(binary.LittleEndian.AppendUint64([]byte("wcfl diagram 1\ndigits\n"), length)), endless{})
	}
	m := core.New(digits{name: "digits"}, core.WithMemoryLimit(4<<20))
	assert.ErrorContains(t, failure(m.Load(t.Context(), claiming(1<<31))), "the limit is 2147483647")
	assert.ErrorIs(t, failure(m.Load(t.Context(), claiming(1<<31-1))), core.ErrMemory)
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	assert.ErrorIs(t, failure(m.Load(cancelled, claiming(1<<30))), context.Canceled)

	broken := errors.New("the disk failed")
	for file, at := framed(1, 0, 0, 0), 0; at <= len(file); at++ {
		assert.Equal(t, broken, failure(m.Load(t.Context(), io.MultiReader(bytes.NewReader(file[:at]), iotest.ErrReader(broken)))), at)
	}
	reader, writer := io.Pipe()
	reader.CloseWithError(broken)
	assert.Equal(t, broken, m.Save(t.Context(), writer, must(m.Pop(1))))
}
