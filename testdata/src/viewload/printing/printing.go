package printing

import (
	"database/sql"
	"fmt"
	"io"
	"log"

	"example.com/fixtures/viewload/kennel"
)

func whole(w io.Writer, logger *log.Logger, dogs []kennel.Dog, byID map[int]kennel.Dog, owner *kennel.Owner) {
	fmt.Println(dogs)                     // want `viewload: fmt.Println runs one query for each of dogs, in Dog.String; load what it needs in one query before rendering via Dog.String → Name → sql.DB.QueryRow`
	fmt.Fprintf(w, "%d%% %+v", 1, byID)   // want `each of byID`
	logger.Printf("%[2]s %[1]d", 1, dogs) // want `logger.Printf .*Dog.String`
	fmt.Printf("%*d %q", 4, 1, dogs)      // want `Dog.String`
	log.Print(owner)                      // want `Dog.String`
	fmt.Println(dogs, dogs)               // want `Dog.String`
}

func methods(escapes []kennel.Escape, badges []kennel.Badge, cats []*kennel.Cat, seen map[kennel.Dog]bool) error {
	fmt.Printf("%d", badges)         // want `Badge.Format`
	fmt.Println(cats)                // want `Cat.String`
	fmt.Println(seen)                // want `Dog.String`
	return fmt.Errorf("%v", escapes) // want `Escape.Error`
}

func notCalled(dogs []kennel.Dog, cats []kennel.Cat, packs []kennel.Pack, owners []*kennel.Owner, errs []error, format string) {
	fmt.Printf("%d %T %p %#v", dogs, dogs, dogs, dogs)
	fmt.Printf(format+"!", dogs)
	fmt.Printf("%v %v %[0]v %", 1)
	fmt.Println(cats, packs, owners, errs, len(dogs), dogs[0])
	fmt.Println(struct{ dogs []kennel.Dog }{dogs})
	fmt.Println([]kennel.Dog{dogs[0], dogs[1]}, [2]kennel.Dog{})
}

func loops(dogs []kennel.Dog, cats []kennel.Cat, rows *sql.Rows) {
	for _, d := range dogs {
		fmt.Println(d) // want `each of dogs \(line \d+\) via Dog.String`
		show(d)        // want `viewload: show runs one query for each of dogs`
	}
	for i := 0; i < len(cats); i++ {
		fmt.Println(&cats[i]) // want `Cat.String`
		fmt.Println(cats[i])
	}
	var d kennel.Dog
	for rows.Next() {
		_ = rows.Scan(&d.ID, &d.OwnerID)
		fmt.Printf("%s\n", d) // want `each row`
	}
}

func show(d kennel.Dog) { fmt.Println(d) }

func quietLoops(dogs []kennel.Dog, arrivals chan kennel.Dog, check func(kennel.Dog) error) error {
	for _, d := range []kennel.Dog{{ID: 1}, {ID: 2}} {
		fmt.Println(d)
	}
	for d := range arrivals {
		fmt.Println(d)
	}
	for _, d := range dogs {
		if err := check(d); err != nil {
			log.Println(d, err)
		}
		if d.ID == 0 {
			return fmt.Errorf("%v has no id", d)
		}
	}
	return nil
}

func debugf(format string, args ...any) { log.Printf("debug: "+format, args...) }

func throughHelper(dogs []kennel.Dog) {
	debugf("%v", dogs) // want `debugf runs`
	debugf("%d", dogs)
}

type tree[T any] struct {
	Value    T
	Children []tree[T]
}

func recursive(dogs tree[kennel.Dog], numbers tree[int]) {
	fmt.Println(dogs) // want `Dog.String`
	fmt.Println(numbers)
}
