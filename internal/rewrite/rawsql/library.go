package rawsql

import (
	"github.com/nplusonelint/nplusonelint/internal/guard"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/edit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/emit"
	"github.com/nplusonelint/nplusonelint/internal/rewrite/plan"
)

// Library lists the package's fixes.
var Library = emit.Library{
	Emitters: []emit.Emitter{databaseSQL, sqlx, pgx},
	Review:   []emit.Rewriter{databaseSQL.matchInGo, sqlx.matchInGo},
}

// matchInGo batches by string keys where the database cannot be made to match them.
func (l library) matchInGo(request *emit.Request) (func(*edit.Fix) string, *guard.Refusal) {
	site := request.Site
	if request.Rule == "loopwrite" || request.Rule == "invariant" || !l.Handles(site.Index, site.Call) {
		return nil, nil
	}
	if _, refusal := l.batch(site, false); !refusal.Is(stringsInGo) {
		return nil, nil
	}
	b, refusal := l.batch(site, true)
	if refusal != nil {
		return nil, refusal
	}
	p, refusal := plan.New(site, b.Query())
	if refusal != nil {
		return nil, refusal
	}
	return func(fix *edit.Fix) string {
		return b.Write(p, fix, request.Options) + ", assuming that " + b.keyed.Column.Name + " compares byte for byte"
	}, nil
}
