package emit

import (
	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// A Request asks for a fix of another form than a many-keys function.
type Request struct {
	Site    *plan.Site
	Rule    string
	Options Options
}

// A Rewriter answers a request with a function that makes the edits and returns the title of the
// fix, or with a refusal. It returns neither if the call is not of its kind.
type Rewriter func(*Request) (write func(*edit.Fix) (title string), refusal *guard.Refusal)

// A Library lists the fixes of one package, in the order in which the kinds are tried.
type Library struct {
	Preferred []Rewriter // review fixes that a maintainer would choose over a safe one, such as eager loading
	Safe      []Rewriter
}
