package report

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"
)

// legacyCommand starts a workflow command anywhere in a line of a GitHub Actions or Azure log.
var legacyCommand = strings.NewReplacer("##[", `##\[`, "##vso[", `##vso\[`)

// Plain returns text as one line that neither a terminal nor a CI runner takes for a command.
// Control and invisible characters become Go's escapes.
func Plain(text string) string {
	var plain strings.Builder
	if trimmed := strings.TrimLeftFunc(text, unicode.IsSpace); strings.HasPrefix(trimmed, "::") {
		plain.WriteString(`\`)
	}
	for text != "" {
		r, size := utf8.DecodeRuneInString(text)
		if unicode.IsGraphic(r) && (r != utf8.RuneError || size > 1) {
			plain.WriteRune(r)
		} else {
			plain.WriteString(strings.Trim(strconv.QuoteToASCII(text[:size]), `"`))
		}
		text = text[size:]
	}
	return legacyCommand.Replace(plain.String())
}

// writeJSON also escapes what package json lets through to a terminal or a log. The value that is read back is the same.
func writeJSON[T vetTree | jsonReport | sarifLog](w io.Writer, value T) error {
	var encoded bytes.Buffer
	encoder := json.NewEncoder(&encoded)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "\t")
	if err := encoder.Encode(value); err != nil {
		return err
	}
	var safe strings.Builder
	for _, r := range strings.ReplaceAll(encoded.String(), "##", `#\u0023`) {
		if unicode.IsGraphic(r) || r == '\n' || r == '\t' { // these two are layout: in strings they are escaped
			safe.WriteRune(r)
			continue
		}
		for _, unit := range utf16.AppendRune(nil, r) {
			fmt.Fprintf(&safe, `\u%04x`, unit)
		}
	}
	_, err := io.WriteString(w, safe.String())
	return err
}
