package fuzz

import (
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wcflobdd/wcfl/canon"
	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/internal/fields"
	"github.com/wcflobdd/wcfl/semifield"
)

// FuzzLoad reads bytes as a saved diagram, and as the body of one, since no fuzzer
// would get past the checksum. They give an error or a canonical diagram that can be saved again.
func FuzzLoad(f *testing.F) {
	paths, err := filepath.Glob("../core/testdata/v1/*.wcfl")
	require.NoError(f, err)
	require.NotEmpty(f, paths)
	var systems []fields.Field
	for i, path := range paths {
		file, err := os.ReadFile(path)
		require.NoError(f, err)
		name, err := core.SavedSystem(bytes.NewReader(file))
		require.NoError(f, err)
		_, field, err := fields.FromName(f.Context(), name)
		require.NoError(f, err)
		systems = append(systems, field)
		f.Add(uint8(i), file)
		f.Add(uint8(i), file[len(framed(name, nil))-crc32.Size:len(file)-crc32.Size])
	}
	f.Fuzz(func(t *testing.T, system uint8, data []byte) {
		field := systems[int(system)%len(systems)]
		checkLoad(t, field, data)
		checkLoad(t, field, framed(field.Name(), data))
	})
}

func framed(system string, body []byte) []byte {
	file := append(binary.LittleEndian.AppendUint64([]byte("wcfl diagram 1\n"+system+"\n"), uint64(len(body))), body...)
	return binary.LittleEndian.AppendUint32(file, crc32.ChecksumIEEE(file))
}

func checkLoad(t *testing.T, field semifield.Field[fields.Value], file []byte) {
	m := core.New(field, core.WithMemoryLimit(64<<20))
	d, err := m.Load(t.Context(), bytes.NewReader(file))
	if errors.Is(err, core.ErrFormat) {
		return
	}
	require.NoError(t, err)
	s, err := m.Structure(t.Context(), d)
	require.NoError(t, err)
	require.NoError(t, canon.Check(field, s))

	var again bytes.Buffer
	require.NoError(t, m.Save(t.Context(), &again, d))
	back, err := m.Load(t.Context(), &again)
	require.NoError(t, err)
	same, err := d.Equal(back)
	require.NoError(t, err)
	require.True(t, same)
}
