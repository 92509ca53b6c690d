using Workerd = import "/workerd/workerd.capnp";

const config :Workerd.Config = (
  services = [(name = "main", worker = (
    modules = [(name = "main.js", esModule = embed "first-request.js"), (name = "bundle.js", esModule = embed "BUNDLE")],
    compatibilityDate = "2026-12-01",
    compatibilityFlags = ["no_nodejs_compat", "no_nodejs_compat_v2"]
  ))]
);
