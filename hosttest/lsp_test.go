package hosttest

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/textproto"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"
	"unicode/utf16"
)

// patience only keeps a server that hangs from using up the time of the whole run.
const patience = 5 * time.Minute

type (
	object = map[string]any

	message struct {
		ID     json.RawMessage
		Method string
		Params json.RawMessage
		Result json.RawMessage
		Error  *struct{ Message string }
	}
	position struct {
		Line      int `json:"line"`
		Character int `json:"character"`
	}
	span struct {
		Start position `json:"start"`
		End   position `json:"end"`
	}
	diagnostic struct {
		Range   span   `json:"range"`
		Source  string `json:"source"`
		Code    string `json:"code"`
		Message string `json:"message"`

		Severity int `json:"severity"`
		Link     struct {
			Href string `json:"href"`
		} `json:"codeDescription"`
	}
	textEdit struct {
		Range   span
		NewText string
	}
)

// An lspClient speaks just enough of the Language Server Protocol to play an editor.
type lspClient struct {
	t      *testing.T
	input  io.Writer
	output *bufio.Reader
	lastID int
}

func startServer(p project, program string) *lspClient {
	p.t.Helper()
	ctx, cancel := context.WithTimeout(p.t.Context(), patience)
	cmd := exec.CommandContext(ctx, program)
	cmd.Dir, cmd.Stderr = p.dir, p.t.Output()
	input, err := cmd.StdinPipe()
	check(p.t, err)
	output, err := cmd.StdoutPipe()
	check(p.t, err)
	p.t.Cleanup(func() {
		cancel()
		_ = cmd.Wait() // reports that it was killed
	})
	check(p.t, cmd.Start())
	return &lspClient{t: p.t, input: input, output: bufio.NewReader(output)}
}

func (c *lspClient) send(m object) {
	c.t.Helper()
	m["jsonrpc"] = "2.0"
	body, err := json.Marshal(m)
	check(c.t, err)
	_, err = fmt.Fprintf(c.input, "Content-Length: %d\r\n\r\n%s", len(body), body)
	check(c.t, err)
}

func (c *lspClient) notify(method string, params object) {
	c.t.Helper()
	c.send(object{"method": method, "params": params})
}

// receive returns the next response or notification, and acknowledges the server's requests.
func (c *lspClient) receive() message {
	c.t.Helper()
	for {
		header, err := textproto.NewReader(c.output).ReadMIMEHeader()
		if err != nil {
			c.t.Fatalf("the server ended, or was still busy after %v: %v", patience, err)
		}
		size, err := strconv.Atoi(header.Get("Content-Length"))
		check(c.t, err)
		body := make([]byte, size)
		_, err = io.ReadFull(c.output, body)
		check(c.t, err)
		var m message
		check(c.t, json.Unmarshal(body, &m))
		if m.ID == nil || m.Method == "" {
			return m
		}
		c.send(object{"id": m.ID, "result": nil})
	}
}

func call[Result any](c *lspClient, method string, params object) (result Result) {
	c.t.Helper()
	c.lastID++
	c.send(object{"id": c.lastID, "method": method, "params": params})
	for {
		if m := c.receive(); string(m.ID) == strconv.Itoa(c.lastID) {
			if m.Error != nil {
				c.t.Fatalf("%s: %s", method, m.Error.Message)
			}
			check(c.t, json.Unmarshal(m.Result, &result))
			return result
		}
	}
}

// applyEdits applies edits that all refer to the original text. Those at one place keep their order.
func applyEdits(text string, edits []textEdit) string {
	lines := strings.SplitAfter(text, "\n")
	offset := func(p position) int {
		prefix := utf16.Encode([]rune(lines[p.Line]))[:p.Character]
		return len(strings.Join(lines[:p.Line], "")) + len(string(utf16.Decode(prefix)))
	}
	slices.SortStableFunc(edits, func(a, b textEdit) int { return offset(a.Range.Start) - offset(b.Range.Start) })
	for _, edit := range slices.Backward(edits) {
		text = text[:offset(edit.Range.Start)] + edit.NewText + text[offset(edit.Range.End):]
	}
	return text
}
