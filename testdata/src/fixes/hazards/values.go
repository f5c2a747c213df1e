package hazards

import (
	"database/sql"
	"sort"
	"strconv"
	"strings"

	"github.com/labstack/echo/v4"

	"example.com/fixtures/fixes/hazards/other"
)

type service struct {
	format  func(string) string
	label   func(int) string
	charge  func(int)
	biller  other.Biller
	auditor auditor
	hook    hook
}

func newService() *service {
	return &service{
		format:  strings.ToUpper,
		label:   func(id int) string { return "#" + strconv.Itoa(id) },
		charge:  other.Charge,
		biller:  other.SQLBiller{},
		auditor: stubAuditor{},
		hook:    hookFunc(other.Charge),
	}
}

func formatsByField(db *sql.DB, ids []int, s *service) {
	for _, id := range ids {
		_ = s.format(s.label(id))
		names = append(names, nameOf(db, id)) // refused: none
	}
}

func writesByField(db *sql.DB, ids []int, s *service) {
	for _, id := range ids {
		s.charge(id)                          //nolint:nplusonelint
		names = append(names, nameOf(db, id)) // refused: loop-writes
	}
}

func writesByInterface(db *sql.DB, ids []int, s *service) {
	for _, id := range ids {
		s.biller.Bill(id)                     //nolint:nplusonelint
		names = append(names, nameOf(db, id)) // refused: loop-writes
	}
}

type auditor interface{ Audit(id int) }

type quietAuditor struct{}

func (quietAuditor) Audit(int) {}

type stubAuditor struct{}

func (stubAuditor) Audit(id int) { other.Charge(id) }

func writesByTypeNamedLikeDouble(db *sql.DB, ids []int, s *service) {
	for _, id := range ids {
		s.auditor.Audit(id)
		names = append(names, nameOf(db, id)) // refused: loop-writes
	}
}

type hook interface{ Run(id int) }

type hookFunc func(id int)

func (f hookFunc) Run(id int) { f(id) }

func writesByAdapter(db *sql.DB, ids []int, s *service) {
	for _, id := range ids {
		s.hook.Run(id)                        //nolint:nplusonelint
		names = append(names, nameOf(db, id)) // refused: loop-writes
	}
}

func writesByOption(db *sql.DB, ids []int) {
	charge := func() { other.Charge(1) }
	for _, id := range ids {
		other.Apply(charge)                   //nolint:nplusonelint
		names = append(names, nameOf(db, id)) // refused: loop-writes
	}
}

func writesInIterator(db *sql.DB, ids []int) {
	for _, id := range ids {
		for range other.Charged(id) {
		}
		names = append(names, nameOf(db, id)) // refused: loop-writes
	}
}

type chargingOrder struct{ sort.IntSlice }

func (o chargingOrder) Swap(i, j int) { other.Charge(i) }

func writesWhileSorted(db *sql.DB, ids []int) {
	for _, id := range ids {
		sort.Sort(chargingOrder{})
		names = append(names, nameOf(db, id)) // refused: loop-writes
	}
}

type Unwired interface{ Do() }

func CallsUnknownImplementation(db *sql.DB, ids []int, u Unwired) {
	for _, id := range ids {
		u.Do()
		names = append(names, nameOf(db, id)) // refused: loop-calls-unresolved // assumes: such as u.Do, change nothing
	}
}

func writesInRegisteredCallback(db *sql.DB, ids []int) {
	e := echo.New()
	e.GET("/", func(echo.Context) error { other.Charge(1); return nil })
	for _, id := range ids {
		e.NewContext(nil, nil)
		names = append(names, nameOf(db, id)) // refused: loop-writes
	}
}

func usesOtherTypeOfThatDependency(db *sql.DB, ids []int, c echo.Context) {
	for _, id := range ids {
		_ = c.Param("id")
		names = append(names, nameOf(db, id)) // refused: none
	}
}

func listIsChangedElsewhere(db *sql.DB, ids []int) {
	other.Remember(ids)
	for _, id := range ids {
		other.Renumber()
		names = append(names, nameOf(db, id)) // refused: kept-reference-changes-input // linked
	}
}

func listIsChangedByHelperElsewhere(db *sql.DB, ids []int) {
	other.Remember(ids)
	for _, id := range ids {
		other.RenumberThroughHelper()
		names = append(names, nameOf(db, id)) // refused: kept-reference-changes-input // linked
	}
}

func listIsChangedByField(db *sql.DB, ids []int) {
	s := &stepper{step: func() { ids[1]++ }}
	for _, id := range ids {
		s.step()
		names = append(names, nameOf(db, id)) // refused: kept-reference-changes-input
	}
}

type stepper struct {
	step    func()
	shuffle func([]int)
}

func listIsHandedToField(db *sql.DB, ids []int) {
	s := &stepper{shuffle: func(ids []int) { ids[1]++ }}
	for _, id := range ids {
		s.shuffle(ids)
		names = append(names, nameOf(db, id)) // refused: function-value-reaches-input
	}
}

func listIsBoundToMethod(db *sql.DB, ids []int) {
	swap := sort.IntSlice(ids).Swap
	for _, id := range ids {
		swap(0, 1)
		names = append(names, nameOf(db, id)) // refused: method-value-reaches-input
	}
}
