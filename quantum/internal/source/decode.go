package source

import (
	"bytes"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// pollBytes is how much text is decoded between looks at the context.
const pollBytes = 1 << 22

// decode returns UTF-8 with \n for line ends. It may overwrite data.
func (j *Job) decode(data []byte) []byte {
	if wide := wideEncoding(data); wide != nil {
		data = j.fromWide(wide, data)
	} else if !utf8.Valid(data) {
		data = j.fromLatin1(data)
	}
	data = bytes.TrimPrefix(data, []byte("\uFEFF"))
	data = bytes.TrimSuffix(data, []byte("\x1a")) // the end mark of DOS
	return j.unifyLineEnds(data)
}

// wideEncoding tells UTF-16 and UTF-32 by a byte-order mark or by the zeros of a first ASCII character.
func wideEncoding(data []byte) encoding.Encoding {
	if len(data) < 2 {
		return nil
	}
	little := data[0] == 0xFF && data[1] == 0xFE || data[0] != 0 && data[1] == 0
	switch {
	case little && bytes.HasPrefix(data[2:], []byte{0, 0}):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case little:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case data[0] == 0 && data[1] == 0:
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case data[0] == 0 || data[0] == 0xFE && data[1] == 0xFF:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	default:
		return nil
	}
}

func (j *Job) fromWide(wide encoding.Encoding, data []byte) []byte {
	j.Charge(int64(len(data)))
	text := bytes.NewBuffer(make([]byte, 0, len(data)/2+bytes.MinRead))
	decoder := wide.NewDecoder().Reader(bytes.NewReader(data))
	for {
		j.Poll()
		// The decoders replace what is malformed, so the only error is the end.
		if _, err := io.CopyN(text, decoder, pollBytes); err != nil {
			return text.Bytes()
		}
	}
}

// fromLatin1 keeps what is UTF-8 and takes each other byte as Latin-1, since files mix the two.
func (j *Job) fromLatin1(data []byte) []byte {
	j.Charge(int64(len(data)))
	text := make([]byte, 0, len(data)+len(data)/16)
	for count := 0; len(data) > 0; count++ {
		if count%pollBytes == 0 {
			j.Poll()
		}
		r, size := utf8.DecodeRune(data)
		if size == 1 {
			r = rune(data[0])
		}
		text, data = utf8.AppendRune(text, r), data[size:]
	}
	return text
}

func (j *Job) unifyLineEnds(data []byte) []byte {
	first := bytes.IndexByte(data, '\r')
	if first < 0 {
		return data
	}
	text := data[:first]
	for i := first; i < len(data); i++ {
		if i%pollBytes == 0 {
			j.Poll()
		}
		switch {
		case data[i] != '\r':
			text = append(text, data[i])
		case i+1 == len(data) || data[i+1] != '\n':
			text = append(text, '\n')
		}
	}
	return text
}
