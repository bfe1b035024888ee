#include "xml/encoding.h"

#include <fmt/format.h>
#include <iconv.h>
#include <unicode/utf8.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <memory>

#include "base/error.h"
#include "base/text.h"

namespace xsdlift::xml {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view kUtf8Mark = "\xEF\xBB\xBF";

size_t valid_utf8_length(std::string_view bytes) {
  for (size_t at = 0; at < bytes.size();) {
    uint64_t eight = 0x80;
    if (at + sizeof eight <= bytes.size()) std::memcpy(&eight, &bytes[at], sizeof eight);
    if ((eight & 0x8080'8080'8080'8080) == 0) {
      at += sizeof eight;
      continue;
    }
    const size_t start = at;
    UChar32 character = 0;
    U8_NEXT(bytes.data(), at, bytes.size(), character);
    if (character < 0) return start;
  }
  return bytes.size();
}

}  // namespace

class Converter {
 public:
  Converter(const std::string& from, const std::string& to, const std::string& file) {
    iconv_t opened = iconv_open(to.c_str(), from.c_str());
    if (reinterpret_cast<intptr_t>(opened) == -1) {
      throw Error({file, 1}, fmt::format("the encoding '{}' is not known; save the file as UTF-8", from));
    }
    handle_.reset(opened);
  }

  // Converts up to the first sequence that cannot be converted, which stays in `input`.
  void convert(std::string_view& input, std::string& output) {
    char* in = const_cast<char*>(input.data());
    size_t in_left = input.size();
    while (step(&in, &in_left, output) == E2BIG) {
    }
    input.remove_prefix(input.size() - in_left);
  }

  void finish(std::string& output) { step(nullptr, nullptr, output); }

 private:
  int step(char** in, size_t* in_left, std::string& output) {
    std::array<char, 8192> buffer;
    char* out = buffer.data();
    size_t out_left = buffer.size();
    const int error = iconv(handle_.get(), in, in_left, &out, &out_left) == static_cast<size_t>(-1) ? errno : 0;
    output.append(buffer.data(), buffer.size() - out_left);
    return error;
  }

  std::unique_ptr<void, decltype(&iconv_close)> handle_{nullptr, iconv_close};
};

std::string_view declared_encoding(std::string_view bytes) {
  if (bytes.starts_with(kUtf8Mark)) bytes.remove_prefix(kUtf8Mark.size());
  if (!bytes.starts_with("<?xml") || bytes.size() == 5 || !is_blank(bytes[5])) return {};
  const std::string_view declaration = bytes.substr(0, bytes.find('>'));
  const size_t open = declaration.find_first_of("\"'", declaration.find("encoding"));
  if (open == std::string_view::npos) return {};
  return declaration.substr(open + 1, declaration.find(declaration[open], open + 1) - open - 1);
}

std::string with_declared_encoding(std::string bytes, std::string_view name) {
  const std::string_view declared = declared_encoding(bytes);
  if (!declared.empty()) bytes.replace(static_cast<size_t>(declared.data() - bytes.data()), declared.size(), name);
  return bytes;
}

std::optional<Warning> warning_about_declared_encoding(std::string_view start, const std::string& file) {
  const Encoding real = detect_encoding(start);
  if (real.byte_order_mark.empty()) return std::nullopt;

  std::string head(start.substr(real.byte_order_mark.size(), 1024));
  std::erase(head, '\0');
  const std::string declared(declared_encoding(head));
  const std::string name = lower_case(declared);
  const bool is_ucs = real.name != "UTF-8" && name.find("ucs") != std::string::npos;
  if (name.empty() || lower_case(real.name).starts_with(name) || is_ucs) return std::nullopt;
  return Warning{{file, 1},
                 fmt::format("the declaration says {}, but the byte order mark {}; other parsers refuse or misread "
                             "such a file, so correct the declaration",
                             shorten(declared, 40), real.name)};
}

Encoding detect_encoding(std::string_view bytes) {
  if (bytes.starts_with(kUtf8Mark)) return {"UTF-8", std::string(kUtf8Mark)};
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return {"UTF-32LE", std::string(bytes.substr(0, 4))};
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return {"UTF-32BE", std::string(bytes.substr(0, 4))};
  if (bytes.starts_with("\xFF\xFE")) return {"UTF-16LE", "\xFF\xFE"};
  if (bytes.starts_with("\xFE\xFF")) return {"UTF-16BE", "\xFE\xFF"};
  if (bytes.size() >= 4 && bytes[0] != 0 && bytes[1] == 0 && bytes[2] != 0 && bytes[3] == 0) return {"UTF-16LE"};
  if (bytes.size() >= 4 && bytes[0] == 0 && bytes[1] != 0 && bytes[2] == 0 && bytes[3] != 0) return {"UTF-16BE"};
  const std::string declared(declared_encoding(bytes));
  if (declared.empty() || lower_case(declared) == "utf-8") return {};
  // The name that Windows writes for Korean text, and that iconv lacks.
  return {lower_case(declared) == "ks_c_5601-1987" ? "CP949" : declared};
}

Decoder::Decoder(Encoding encoding, std::string file) : encoding_(std::move(encoding)), file_(std::move(file)) {
  if (encoding_.name != "UTF-8") converter_ = std::make_unique<Converter>(encoding_.name, "UTF-8", file_);
}

Decoder::~Decoder() = default;

std::string_view Decoder::after_mark(std::string_view start) const {
  start.remove_prefix(encoding_.byte_order_mark.size());
  if (converter_ && start.starts_with("<?xml") && lower_case(encoding_.name).starts_with("utf-16")) {
    throw Error({file_, 1}, "the declaration says UTF-16, but the file is not; correct its encoding");
  }
  return start;
}

void Decoder::decode(std::string_view& bytes, std::string& text) {
  if (converter_) return converter_->convert(bytes, text);

  const size_t length = valid_utf8_length(bytes);
  text += bytes.substr(0, length);
  bytes.remove_prefix(length);
}

Error Decoder::error(std::string_view rest, int line) const {
  return {{file_, line},
          fmt::format("byte 0x{:02X} is not {}; save the file as UTF-8, or declare its real encoding",
                      static_cast<unsigned char>(rest[0]), encoding_.name)};
}

std::string decode(std::string_view bytes, const Encoding& encoding, const std::string& file) {
  Decoder decoder(encoding, file);
  bytes = decoder.after_mark(bytes);
  std::string text;
  decoder.decode(bytes, text);
  if (!bytes.empty()) throw decoder.error(bytes, 1 + static_cast<int>(std::count(text.begin(), text.end(), '\n')));
  return text;
}

std::optional<std::string_view> as_utf8(std::string_view bytes, const Encoding& encoding) {
  bytes.remove_prefix(encoding.byte_order_mark.size());
  if (encoding.name != "UTF-8" || valid_utf8_length(bytes) < bytes.size()) return std::nullopt;
  return bytes;
}

std::string decode_plain_text(std::string_view bytes, const std::string& file) {
  const Encoding encoding = detect_encoding(bytes);
  if (encoding.name != "UTF-8") return decode(bytes, encoding, file);
  return to_utf8(to_characters(bytes.substr(encoding.byte_order_mark.size())));
}

std::string encode(std::string_view text, const Encoding& encoding, const std::string& file) {
  std::string bytes = encoding.byte_order_mark;
  if (encoding.name == "UTF-8") return bytes.append(text);
  Converter converter("UTF-8", encoding.name, file);
  for (converter.convert(text, bytes); !text.empty(); converter.convert(text, bytes)) {
    size_t length = 0;
    const std::string reference = fmt::format("&#{};", static_cast<uint32_t>(next_character(text, length)));
    text.remove_prefix(length);
    std::string_view rest = reference;
    converter.convert(rest, bytes);
  }
  converter.finish(bytes);
  return bytes;
}

}  // namespace xsdlift::xml
