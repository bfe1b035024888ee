<depot><extra/></depot>
