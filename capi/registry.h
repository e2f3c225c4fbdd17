// Handles: tokens that stand for objects, and are never reused.
#pragma once

#include <memory>
#include <type_traits>
#include <utility>

#include "base/error.h"
#include "parallel/object.h"

namespace weft::capi {

/// These are safe on several threads at once.
void* add_handle(std::shared_ptr<Object> object);
void remove_handle(const void* handle);
std::shared_ptr<Object> find_object(const void* handle);

/// The object of a handle that must be of the kind `Kind::kind_name`.
template <class Kind>
std::shared_ptr<Kind> find(const void* handle) {
  std::shared_ptr<Object> object = find_object(handle);
  if constexpr (!std::is_same_v<Kind, Object>) {
    if (object->kind() != Kind::kind_name) {
      fail(Status::bad_handle, "the handle is that of {}, not of {}", with_article(object->kind()),
           with_article(Kind::kind_name));
    }
  }
  return std::static_pointer_cast<Kind>(std::move(object));
}

}  // namespace weft::capi
