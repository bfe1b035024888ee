// The files of this folder speak of terms and primitive values in nearly every line.
#pragma once

#include "language/characters.h"
#include "language/date_time.h"
#include "language/floats.h"
#include "language/pattern.h"
#include "language/pattern_matcher.h"
#include "language/primitives.h"
#include "language/search.h"

namespace xsdlift::datatypes {

using namespace language;  // NOLINT(google-build-using-namespace)

}  // namespace xsdlift::datatypes
