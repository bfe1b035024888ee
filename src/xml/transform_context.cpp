// For a small document, xsltNewTransformContext costs a quarter as much as the transformation: it fills tables of all
// instructions and XPath functions. So one original context is made and never run, and each document gets a copy. The
// copy borrows those tables and shares the dictionary. Its stacks and lists are its own, and libxslt frees it as usual.
//
// That is sound only if the original owns no other memory, which the copy would free. Two contexts that live at once
// hold such memory at different addresses. So if two are equal but for the parts named here, there is none.
#include "xml/transform_context.h"

#include <libxml/xpathInternals.h>
#include <libxslt/documents.h>

namespace xsdlift {
namespace {

// Documents add their names to the dictionary.
constexpr int kMaxSharedNames = 2000;

xsltTransformContext without_known_parts(const xsltTransformContext& context) {
  xsltTransformContext rest;
  std::memcpy(&rest, &context, sizeof rest);
  rest.templTab = nullptr;
  rest.varsTab = nullptr;
  rest.extras = nullptr;
  rest.cache = nullptr;
  rest.docList = rest.document = nullptr;
  rest.dict = nullptr;
  rest.xpathCtxt = nullptr;
  rest.extElements = nullptr;
  return rest;
}

bool differ_only_in_known_parts(const xsltTransformContext& a, const xsltTransformContext& b) {
  const xsltTransformContext rest_of_a = without_known_parts(a);
  const xsltTransformContext rest_of_b = without_known_parts(b);
  // NOLINTNEXTLINE(bugprone-suspicious-memory-comparison): libxslt zeroes the padding.
  return std::memcmp(&rest_of_a, &rest_of_b, sizeof rest_of_a) == 0;
}

// For libxslt to free.
template <class T>
T* zeroed(int count) {
  // NOLINTNEXTLINE(bugprone-sizeof-expression): some are tables of pointers.
  const size_t size = sizeof(T) * static_cast<size_t>(std::max(count, 1));
  void* memory = xmlMalloc(size);
  if (!memory) throw std::bad_alloc();
  return static_cast<T*>(std::memset(memory, 0, size));
}

}  // namespace

void TransformContexts::Free::operator()(xsltTransformContext* context) const {
  if (is_copy) {
    context->xpathCtxt = nullptr;
    context->extElements = nullptr;
  }
  xsltFreeTransformContext(context);
}

TransformContexts::TransformContexts(xsltStylesheet* stylesheet) : stylesheet_(stylesheet), empty_(xmlNewDoc(nullptr)) {
  if (!empty_) throw std::bad_alloc();
  renew();
}

TransformContexts::Context TransformContexts::from_libxslt(xmlDoc* input) const {
  Context context(xsltNewTransformContext(stylesheet_, input));
  if (!context) throw std::bad_alloc();
  return context;
}

void TransformContexts::renew() {
  original_ = from_libxslt(empty_.get());
  if (!differ_only_in_known_parts(*original_, *from_libxslt(empty_.get()))) original_.reset();
}

TransformContexts::Context TransformContexts::for_input(xmlDoc* input) {
  if (original_ && xmlDictSize(original_->dict) > xmlDictSize(stylesheet_->dict) + kMaxSharedNames) renew();
  if (!original_) return from_libxslt(input);

  Context copy(zeroed<xsltTransformContext>(1), Free{.is_copy = true});
  *copy = without_known_parts(*original_);
  copy->extElements = original_->extElements;
  copy->dict = original_->dict;
  xmlDictReference(copy->dict);

  copy->cache = zeroed<xsltTransformCache>(1);
  copy->templTab = zeroed<xsltTemplate*>(copy->templMax);
  copy->varsTab = zeroed<xsltStackElem*>(copy->varsMax);
  if (original_->extras) copy->extras = zeroed<xsltRuntimeExtra>(copy->extrasMax);

  copy->document = xsltNewDocument(copy.get(), input);
  if (!copy->document) throw std::bad_alloc();
  copy->document->main = 1;

  copy->xpathCtxt = original_->xpathCtxt;
  copy->xpathCtxt->doc = input;
  copy->xpathCtxt->extra = copy->xpathCtxt->varLookupData = copy.get();
  return copy;
}

}  // namespace xsdlift
