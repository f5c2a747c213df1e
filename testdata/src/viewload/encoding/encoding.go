package encoding

import (
	"encoding/json"
	"io"

	"github.com/labstack/echo/v4"

	"example.com/fixtures/viewload/kennel"
)

type response struct {
	Data any
	Note string
}

func lists(w io.Writer, dogs []kennel.Dog, owners []*kennel.Owner, cats []kennel.Cat, counts map[kennel.Breed]int) {
	json.Marshal(dogs)                  // want `viewload: json.Marshal runs one query for each of dogs via Dog.MarshalJSON → Name → sql.DB.QueryRow`
	json.MarshalIndent(owners, "", " ") // want `Dog.MarshalJSON`
	json.NewEncoder(w).Encode(cats)     // want `Encoder.Encode .*Cat.MarshalJSON`
	json.Marshal(counts)                // want `Breed.MarshalText`
	for _, d := range dogs {
		json.NewEncoder(w).Encode(d) // want `each of dogs \(line`
	}
}

func literals(dogs []kennel.Dog) {
	json.Marshal(map[string]any{"page": map[string]any{"dogs": dogs}}) // want `each of dogs`
	json.Marshal(&response{Data: dogs})                                // want `each of dogs`

	body := map[string]any{}
	body["dogs"] = dogs
	json.Marshal(body) // want `each of dogs`

	var cards []map[string]any
	for _, d := range dogs {
		cards = append(cards, map[string]any{"dog": d})
	}
	json.Marshal(cards) // want `each of dogs \(line`
}

func filled() {
	dogs := []kennel.Dog{}
	kennel.ORM.Find(&dogs)
	json.Marshal(dogs) // want `each of dogs`
}

func quiet(dogs []kennel.Dog, cats map[int]kennel.Cat, packs []kennel.Pack, unknown any) {
	json.Marshal(dogs[0])
	json.Marshal(map[string]any{"dog": dogs[0], "count": len(dogs)})
	json.Marshal(response{Data: dogs[0]})
	json.Marshal(cats)
	json.Marshal(packs)
	json.Marshal(unknown)
	json.Marshal(struct {
		Hidden []kennel.Dog `json:"-"`
		dogs   []kennel.Dog
	}{dogs, dogs})
}

func write(w io.Writer, v any) { json.NewEncoder(w).Encode(v) }

func reply[T any](w io.Writer, data T) { write(w, response{Data: data}) }

func again(v any) {
	json.Marshal(v)
	again(v)
}

func helpers(c echo.Context, w io.Writer, dogs []kennel.Dog) error {
	write(w, dogs) // want `viewload: write runs`
	reply(w, dogs) // want `viewload: reply runs`
	reply(w, dogs[0])
	return c.JSON(200, echo.Map{"dogs": dogs}) // want `viewload: c.JSON runs`
}
