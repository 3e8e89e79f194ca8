package compare

import (
	"encoding/xml"
	"image/png"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func ran(outcome Outcome, seconds ...float64) Cell { return Cell{Outcome: outcome, Seconds: seconds} }

func sample() *Results {
	return &Results{
		System: "a test", Timeout: 32,
		Commands: []Command{{Name: "us"}, {Name: "P"}, {Name: "Q"}},
		Rows: []Row{
			{"won_1", []Cell{
				{Outcome: Right, Seconds: []float64{9, 0.125, 0.1}, PeakBytes: 9<<20 + 1, PeakIsBound: true},
				{Outcome: Right, Seconds: []float64{1, 3}, PeakBytes: 1234 << 20},
				ran(Wrong, 0.001),
			}},
			{"lost", []Cell{ran(Right, 2), ran(Right, 1), ran(Right, 0.5)}},
			{"missed", []Cell{ran(TimedOut, 32.1), ran(Right, 32), ran(Failed, 0.001)}},
			{"alone", []Cell{ran(Right, 4), ran(TimedOut, 32.1), ran(Wrong, 0.001)}},
			{"hasty", []Cell{ran(Wrong, 0.001), ran(Failed, 1), ran(Right, 2)}},
		},
	}
}

func TestMarkdown(t *testing.T) {
	text := sample().Markdown()
	assert.Contains(t, text, `
| pair | us | MiB | P | MiB | ratio | Q | MiB | ratio |
| --- | ---: | ---: | ---: | ---: | ---: | ---: | ---: | ---: |
| won_1 | 125 ms | ≤ 10 | 2 s | 1230 | 16 | **wrong** |  |  |
| lost | 2 s |  | 1 s |  | 0.5 | 500 ms |  | 0.25 |
| missed | > 32 s |  | 32 s |  | < 1 | fails |  |  |
| alone | 4 s |  | > 32 s |  | > 8 | **wrong** |  |  |
| hasty | **wrong** |  | fails |  |  | 2 s |  |  |

`)
	// P: (2·1·32)^⅓ against (⅛·2·32)^⅓. Q: (½·2)^½ against (2·32)^½.
	assert.Contains(t, text, `
| P | 3 | 0 | 1 | 1 | 4 s | 2 s | 2 |
| Q | 2 | 2 | 1 | 0 | 1 s | 8 s | 0.125 |
`)
	assert.Contains(t, text, `---: |
| lost | 2 s | Q | 500 ms | 0.25 |
| missed | > 32 s | P | 32 s | < 1 |
| hasty | **wrong** | Q | 2 s |  |
`)
}

func TestMarkdownWithoutLosses(t *testing.T) {
	r := sample()
	r.Rows = r.Rows[:1]
	assert.Contains(t, r.Markdown(), "| Q | 0 | 1 | 0 | 0 |  |  |  |\n\nOn no row")
}

func TestNamesStayText(t *testing.T) {
	r := sample()
	r.Commands[1].Name = "_<b>|&\"\x01"
	r.Rows[0].Name = "*a*\n|b_c"
	assert.Contains(t, r.Markdown(), `| \_\<b\>\|\&"  |`)
	assert.Contains(t, r.Markdown(), `| \*a\* \|b_c |`)

	dir := t.TempDir()
	require.NoError(t, r.Save(filepath.Join(dir, "r.json")))
	loaded, err := Load(filepath.Join(dir, "r.json"))
	require.NoError(t, err)
	assert.Equal(t, r, loaded)

	require.NoError(t, r.Plot(filepath.Join(dir, "r.svg")))
	data, err := os.ReadFile(filepath.Join(dir, "r.svg"))
	require.NoError(t, err)
	var svg struct {
		Texts []string `xml:"g>text"`
	}
	require.NoError(t, xml.Unmarshal(data, &svg))
	assert.Subset(t, svg.Texts, []string{`_<b>|&"`, "Q", "100 ms", "10 s"})
}

func TestPlot(t *testing.T) {
	path := filepath.Join(t.TempDir(), "r.png")
	r := sample()
	for _, rows := range [][]Row{r.Rows, r.Rows[:1], nil} {
		r.Rows = rows
		require.NoError(t, r.Plot(path))
		f, err := os.Open(path)
		require.NoError(t, err)
		_, err = png.DecodeConfig(f)
		assert.NoError(t, err)
		f.Close()
	}
	assert.ErrorContains(t, r.Plot("r.gif"), ".svg or .png")
	r.Commands = r.Commands[:1]
	assert.ErrorContains(t, r.Plot(path), "two commands")
}
