<depot/>
