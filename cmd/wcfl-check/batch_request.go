package main

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/wcflobdd/wcfl/quantum/equiv"
)

// longestRequest is the limit on one line, in bytes, where memory allows it.
const longestRequest = 1 << 30

var errLongRequest = errors.New("the request is longer than the limit")

// request is one line of the input of --batch.
type request struct {
	ID    json.RawMessage `json:"id"`
	A     string          `json:"a"`
	B     string          `json:"b"`
	AText *string         `json:"a_text"`
	BText *string         `json:"b_text"`
	// AName and BName are what messages call the texts.
	AName     string   `json:"a_name"`
	BName     string   `json:"b_name"`
	Arguments []string `json:"arguments"`
	// Text asks for the report for a person as well.
	Text bool `json:"text"`

	// paths are the two arguments of equiv, each a file or the name of a text.
	paths [2]string
	// ended is closed when the work ends, which may be after its answer. It is nil if none began.
	ended chan struct{}
}

// readRequestLine returns the next line, or skips it if it is too long.
func readRequestLine(in *bufio.Reader, longest int) (line []byte, err error) {
	for length := 0; ; {
		part, err := in.ReadSlice('\n')
		if length += len(part); length <= longest {
			line = append(line, part...)
		}
		switch {
		case errors.Is(err, bufio.ErrBufferFull):
		case length > longest:
			return nil, fmt.Errorf("%w of %d bytes; give the circuits as paths", errLongRequest, longest)
		case length > 0 && errors.Is(err, io.EOF):
			return line, nil
		default:
			return line, err
		}
	}
}

// parse refuses unknown keys, since a misspelt "arguments" would change the question.
func (r *request) parse(line []byte) error {
	decoder := json.NewDecoder(bytes.NewReader(line))
	decoder.DisallowUnknownFields()
	err := decoder.Decode(r)
	if mistyped, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		if mistyped.Field == "" {
			return errors.New("a request is one JSON object on one line")
		}
		return fmt.Errorf("%q cannot hold a JSON %s", mistyped.Field, mistyped.Value)
	}
	if err != nil {
		return fmt.Errorf("bad request: %s", strings.TrimPrefix(err.Error(), "json: "))
	}
	if len(bytes.TrimSpace(line[decoder.InputOffset():])) > 0 {
		return errors.New("a request is one JSON object on one line")
	}
	if r.paths[0], err = circuitArgument("a", r.A, r.AName, r.AText); err != nil {
		return err
	}
	if r.paths[1], err = circuitArgument("b", r.B, r.BName, r.BText); err != nil {
		return err
	}
	if r.paths[0] == r.paths[1] && (r.AText != nil || r.BText != nil) {
		return fmt.Errorf("both circuits are called %q", r.paths[0])
	}
	return nil
}

func circuitArgument(key, path, name string, text *string) (string, error) {
	switch {
	case (path == "") == (text == nil):
		return "", fmt.Errorf(`a request needs either "%s" or "%[1]s_text"`, key)
	case path == "-" || name == "-":
		return "", fmt.Errorf(`standard input holds the requests; give the circuit as "%s_text"`, key)
	}
	return cmp.Or(path, name, "<"+key+"_text>"), nil
}

// text returns the circuit that stands for a path, if the request holds it. A nil request holds none.
func (r *request) text(path string) (io.Reader, bool) {
	if r != nil {
		for side, text := range [2]*string{r.AText, r.BText} {
			if text != nil && r.paths[side] == path {
				return strings.NewReader(*text), true
			}
		}
	}
	return nil, false
}

// writeBoth writes a report as a line of JSON, and then as text if that was asked for, in one write.
func writeBoth[T any](r *request, w io.Writer, value T, text func(w io.Writer)) error {
	var both bytes.Buffer
	if err := lineEncoder(&both).Encode(value); err != nil {
		return err
	}
	if r.Text {
		text(&both)
	}
	_, err := w.Write(both.Bytes())
	return err
}

func lineEncoder(w io.Writer) *json.Encoder {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder
}

// reply prints one line: the id, the exit status, and what the command printed or complained of.
func (r *request) reply(w io.Writer, status int, printed []byte, complaint string) error {
	head := struct {
		ID     json.RawMessage `json:"id"`
		Status int             `json:"status"`
		Error  string          `json:"error,omitempty"`
		Text   string          `json:"text,omitempty"`
	}{ID: r.ID, Status: status}
	report, text, _ := bytes.Cut(printed, []byte("\n"))
	if status == int(statusBadInput) || len(printed) == 0 {
		head.Error = complaint
	}
	if string(report) == "{" { // the supervisor has answered for the command, in indented JSON
		var stopped equiv.Result
		var compact, words bytes.Buffer
		if err := errors.Join(json.Unmarshal(printed, &stopped), json.Compact(&compact, printed)); err != nil {
			return err
		}
		writeVerdict(&words, stopped, circuitFiles{})
		report, text = compact.Bytes(), words.Bytes()
	}
	if r.Text {
		var safe strings.Builder
		_, _ = (&printableWriter{out: &safe}).Write(text) // a Builder does not fail
		head.Text = safe.String()
	}
	var line bytes.Buffer
	if err := lineEncoder(&line).Encode(head); err != nil {
		return err
	}
	if len(report) > 0 {
		line.Truncate(line.Len() - len("}\n"))
		fmt.Fprintf(&line, ",%s\n", report[1:])
	}
	_, err := w.Write(bytes.ToValidUTF8(line.Bytes(), []byte("\uFFFD")))
	return err
}
