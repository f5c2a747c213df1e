package purity

// An entry gives a class to the functions of some packages. A name is "Func" or "Type/Method", and
// * stands for any run of letters: "*" is every function, and "*/*" every method.
type entry struct {
	class        Class
	paths, names string
}

const (
	everything = "* */*"

	uuids   = "github.com/google/uuid/... github.com/gofrs/uuid/... github.com/satori/go.uuid/..."
	errs    = "errors github.com/pkg/errors golang.org/x/xerrors github.com/friendsofgo/errors"
	loggers = `log log/slog go.uber.org/zap/... github.com/sirupsen/logrus/... github.com/rs/zerolog/...
		github.com/go-logr/logr/... github.com/go-kit/log/... github.com/golang/glog/... k8s.io/klog/...`

	// These import database/sql for its Scanner and Null types, and hold no connection.
	columnTypes = `gopkg.in/guregu/null.v3/... gopkg.in/guregu/null.v4/... github.com/guregu/null/...
		github.com/volatiletech/null/... github.com/aarondl/null/... github.com/jackc/pgtype/... gorm.io/datatypes/...`
)

// table is read from the top, and the first match counts. A function of the standard library that
// it does not list reaches no database.
var table = []entry{
	{Total, "context", "Background TODO"},
	{Computes, "context", "Context/Value"},
	{Total, "strconv", "Itoa"},
	{Parses, "strconv", "Atoi ParseInt ParseUint"},
	{Fills, "strconv unicode/utf8", "Append* Encode*"},
	{Total, "strings", "Contains EqualFold HasPrefix HasSuffix ToLower ToUpper TrimPrefix TrimSpace TrimSuffix"},
	{Computes, "strings strconv math unicode unicode/utf8 cmp path", "*"},
	{Computes, "slices", "Contains* Index*"},
	{Computes, "slices maps", "Clone Equal* Sorted* Values Keys All Backward Collect Concat Chunk Min Max"},
	{Computes, "bytes", "*"},
	{Fills, "slices maps sort", "*"},
	{Streams, "strings", "Builder/*"},
	{Total, "time", "Time/After Time/Before Time/IsZero"},
	{Fills, "time", "Time/Unmarshal* Time/GobDecode Time/Append*"},
	{Computes, "time", "Date Unix Parse ParseDuration Time/* Duration/* Month/* Weekday/*"},
	{Invents, "time", "Now"},
	{Invents, "math/rand math/rand/v2", "Int* Uint* Float* N"},
	{Unlisted, "gorm.io/gen/field", "function/* */Now */Cur* NewUnsafe*"}, // these put the clock, chance or any SQL into a statement
	{Computes, "gorm.io/gen/field", everything},
	{Fills, errs, "As"},
	{Formats, errs, "*"},
	{Total, uuids, "UUID/String UUID/IsNil"},
	{Parses, uuids, "Parse FromString"},
	{Computes, uuids, "Parse* MustParse From* Validate"},
	{Fills, uuids, "*/Scan */Unmarshal*"},
	{Invents, uuids, everything},
	{Total, "net/http", "Request/Context"},
	{Total, "github.com/labstack/echo/v4", "Context/Request"},

	{Formats, "fmt", "Sprint* Errorf"},
	{Logs, "fmt", "Print*"},
	{Streams, "fmt", "Fprint*"},
	{Formats, "encoding/json", "Marshal*"},
	{Fills, "encoding/json", "Unmarshal"},
	{Streams, "encoding/json", "Encoder/Encode"},
	{Streams, "io", "WriteString Writer/Write StringWriter/WriteString"},
	{Streams, "encoding/csv", "Writer/*"},
	{Streams, "bufio", "Writer/Write* Writer/Flush"},
	{Streams, "net/http", "ResponseWriter/Write"},
	{Logs, loggers, everything},

	{Local, "github.com/lib/pq", "Array Quote* *Array/* Error/* ErrorCode/* NullTime/*"},
	{Local, "github.com/go-sql-driver/mysql", "MySQLError/* NullTime/*"},
	{Local, columnTypes, everything},
	{Local, "github.com/labstack/echo/v4", "Context/*"},
	{Computes, "xorm.io/builder", "Eq/* Neq/* Cond/And Cond/Or And Or In NotIn NewCond Expr"},
	{Local, "github.com/jinzhu/copier", "Copy CopyWithOption"}, // it imports database/sql for Scanner
	{Local, "go.opentelemetry.io/otel/... github.com/prometheus/client_golang/...", everything},

	{Lock, "sync", "*Mutex/Lock *Mutex/RLock"},
	{Unlock, "sync", "*Mutex/Unlock *Mutex/RUnlock"},
	{Waits, "sync", "Locker/* Cond/* WaitGroup/* *Mutex/Try*"},
	{Waits, "sync/atomic", "CompareAndSwap* */CompareAndSwap"}, // a spin lock
	{Waits, "golang.org/x/sync/... golang.org/x/time/rate", "*/*"},
	{Waits, "time", "Sleep"},

	{Network, "net/http", "Get Head Post PostForm Client/* Transport/RoundTrip RoundTripper/* Handler/* ServeMux/ServeHTTP"},
	{Network, "net", "Dial* Dialer/* *Conn/Read* *Conn/Write*"},
	{Network, "net/rpc net/http/httputil", "Client/* ReverseProxy/*"},
	{Network, "os/exec", "Cmd/Run Cmd/Start Cmd/Wait Cmd/Output Cmd/CombinedOutput"},
	{Network, "os syscall", "StartProcess ForkExec"},

	{Dynamic, "reflect", "Value/Call*"},
	{Dynamic, "text/template html/template", "Template/Execute*"},
}
