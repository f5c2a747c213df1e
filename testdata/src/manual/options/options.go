package options

type (
	Client struct{}
	Item   struct{}
)

//nplusonelint:query read
func (c *Client) Fetch(id int) (Item, error) { return Item{}, nil }

type Store interface {
	Drop(id int) error //nplusonelint:query write
}

func suppressed(c *Client, regions []int) {
	//nolint:nplusonelint // at most three regions
	for _, region := range regions {
		c.Fetch(region)
	}
}

func declared(c *Client, s Store, ids []int) {
	for _, id := range ids {
		c.Fetch(id)
		s.Drop(id)
	}
}
