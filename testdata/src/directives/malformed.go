package directives

//nplusonelint:query read // a reason
func valid() {}

//nplusonelint:query reads // want `directive: .*takes one word`
func wrongWord() {}

//nplusonelint:query read because it does // want `directive: .*takes one word`
func bareReason() {}

// nplusonelint:query read // want `directive: .*plain comment`
func spaced() {}

// nplusonelint:query directives are described in the manual.
func prose() {}

//nplusonelint:ignore // want `directive: unknown directive //nplusonelint:ignore`
func unknown() {}

//nplusonelint:query read
//nplusonelint:query write // want `directive: this contradicts the //nplusonelint:query read`
func twice() {}

//nplusonelint:query read // want `directive: .*no effect here`

func detached() {
	//nplusonelint:query read // want `directive: .*no effect here`
	valid()
	valid() /* // want `directive: //lint:ignore has no effect without a reason` */ //lint:ignore nplusonelint
	valid() //lint:ignore SA1000
}

//nplusonelint:query read // want `directive: .*no effect here`
type record struct{}

//nplusonelint:query read
type overridden interface {
	Drop(id int) //nplusonelint:query write
}

//nplusonelint:fixed // want `directive: //nplusonelint:fixed has no effect here`
var kinds []string

type plan struct {
	Steps []int //nplusonelint:fixed
}
