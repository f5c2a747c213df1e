package report

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/finding"
)

// The runner undoes these escapes.
var (
	githubMessage  = strings.NewReplacer("%", "%25")
	githubProperty = strings.NewReplacer("%", "%25", ":", "%3A", ",", "%2C")
)

var githubLevels = []string{finding.Low: "notice", finding.Medium: "warning", finding.High: "error"}

// GitHub writes a workflow command for each entry, which GitHub Actions shows as an annotation.
func (r *Report) GitHub(w io.Writer) error {
	buffered := bufio.NewWriter(w)
	for _, e := range r.Entries {
		at := e.region()
		fmt.Fprintf(buffered, "::%s file=%s,line=%d", githubLevels[e.Impact], Plain(githubProperty.Replace(r.slashPath(e.Position().Filename))), at.StartLine)
		switch {
		case at.EndLine == at.StartLine:
			fmt.Fprintf(buffered, ",col=%d,endColumn=%d", at.StartColumn, at.EndColumn)
		case at.EndLine > at.StartLine: // an annotation has columns only within one line
			fmt.Fprintf(buffered, ",endLine=%d", at.EndLine)
		}
		// The log shows only the message, so it repeats the position.
		message := fmt.Sprintf("%s: %s: %s", e.Place(r.Dir), e.Rule, e.Message)
		title := fmt.Sprintf("%s %s: %s impact%s", toolName, e.Rule, e.Impact, e.because())
		fmt.Fprintf(buffered, ",title=%s::%s\n", githubProperty.Replace(Plain(title)), githubMessage.Replace(Plain(message)))
	}
	return buffered.Flush()
}
