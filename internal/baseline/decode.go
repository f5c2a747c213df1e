package baseline

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"unicode/utf16"
	"unicode/utf8"
)

func decode(text []byte) (Counts, error) {
	text, err := toUTF8(text)
	if err != nil {
		return nil, err
	}
	if len(bytes.TrimSpace(text)) == 0 {
		return nil, errors.New("the file is empty")
	}
	// The version comes first, as all else may differ in a newer file.
	var header struct {
		Version int `json:"version"`
	}
	switch err := json.Unmarshal(text, &header); {
	case err != nil:
		return nil, explain(text, err)
	case header.Version > version:
		return nil, fmt.Errorf("the file has version %d, and this nplusonelint reads up to version %d; upgrade it", header.Version, version)
	case header.Version < 1:
		return nil, errors.New(`not a baseline: it has no "version"`)
	}

	var doc document
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.DisallowUnknownFields() // the next write would drop them
	if err := decoder.Decode(&doc); err != nil {
		return nil, explain(text, err)
	}
	if doc.Entries == nil {
		return nil, errors.New(`not a baseline: it has no "entries"`)
	}
	counts := Counts{}
	for i, e := range doc.Entries {
		if e.File == "" || e.Rule == "" || e.Count < 1 {
			return nil, fmt.Errorf(`entry %d needs a "file", a "rule" and a "count" of at least 1`, i+1)
		}
		// A merge of two branches can repeat an entry, but does not double the findings.
		counts[e.Key] = max(counts[e.Key], e.Count)
	}
	return counts, nil
}

// explain words an error of package json for one who has the file open.
func explain(text []byte, err error) error {
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		if marker := bytes.Index(text, []byte("\n<<<<<<<")); marker >= 0 {
			return fmt.Errorf("line %d: a merge conflict is unresolved", lineAt(text, int64(marker)+1))
		}
		return fmt.Errorf("line %d: not valid JSON: %w", lineAt(text, syntax.Offset-1), err)
	}
	if mistyped, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return fmt.Errorf("line %d: not a baseline: unexpected %s", lineAt(text, mistyped.Offset), mistyped.Value)
	}
	return fmt.Errorf("not a baseline: %w", err)
}

func lineAt(text []byte, offset int64) int {
	return 1 + bytes.Count(text[:min(max(offset, 0), int64(len(text)))], []byte("\n"))
}

// toUTF8 undoes what Windows editors and PowerShell do to a file.
func toUTF8(text []byte) ([]byte, error) {
	if order := utf16Order(text); order != nil {
		if len(text)%2 != 0 {
			return nil, errors.New("the file is UTF-16 and ends within a character")
		}
		units := make([]uint16, len(text)/2)
		for i := range units {
			units[i] = order.Uint16(text[2*i:])
		}
		text = []byte(string(utf16.Decode(units)))
	}
	for offset := 0; offset < len(text); {
		r, size := utf8.DecodeRune(text[offset:])
		if r == 0 || r == utf8.RuneError && size == 1 {
			return nil, fmt.Errorf("line %d: the text is neither UTF-8 nor UTF-16; save it as UTF-8", lineAt(text, int64(offset)))
		}
		offset += size
	}
	return bytes.TrimLeft(text, "\ufeff"), nil
}

// utf16Order goes by the byte-order mark, or else by JSON's first character being ASCII. It returns nil for other encodings.
func utf16Order(text []byte) binary.ByteOrder {
	switch {
	case len(text) < 2:
		return nil
	case text[0] == 0xff && text[1] == 0xfe, text[1] == 0:
		return binary.LittleEndian
	case text[0] == 0xfe && text[1] == 0xff, text[0] == 0:
		return binary.BigEndian
	}
	return nil
}
