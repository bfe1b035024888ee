<depot><axe/></depot>
