// Judges changes of keys and IDs. They are not regular, so a witness is sought among sampled documents; without one,
// and without a simple proof, the verdict is unknown.
#pragma once

#include "diff/hearing.h"
#include "schema/builtins.h"

namespace xsdlift {

void check_constraints(Hearing& hearing, const Site& site, const ElementDelta* delta);
// `identities` are the own and the other side's. An empty `attribute` means the text.
void check_identity_of_value(Hearing& hearing, const Site& site, const QName& attribute,
                             const Pair<Identity>& identities, ChangeId change, const std::string& unusual);

}  // namespace xsdlift
