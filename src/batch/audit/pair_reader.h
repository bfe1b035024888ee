// Reads the two files of a pair from their stores, and has them audited.
#pragma once

#include "audit/auditor.h"
#include "batch/audit/store_pairing.h"
#include "batch/resources.h"

namespace xsdlift::batch {

// May be shared between threads.
struct PairReader {
  const Pair<AuditedStore>& stores;
  const audit::Auditor& auditor;
  Resources& resources;
  bool gives_hashes = false;

  // Fills in the result. It throws only if a store cannot be used any more.
  void process(AuditedPair& pair) const;
};

}  // namespace xsdlift::batch
