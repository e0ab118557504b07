/** Snippets often keep imports that they never use. These need no model as long as that is so. */
import { library } from "../library/library.ts";
import type { Import } from "./module.ts";
import { containerOf, walkImport } from "./walk-path.ts";

/** Stable items of real std, by module. */
const COMMON_IMPORTS: Readonly<Record<string, string | undefined>> = {
  "": "env ffi fs future net os path process task time",
  fs: "File OpenOptions DirEntry Metadata ReadDir read read_dir read_to_string write create_dir create_dir_all remove_file metadata",
  path: "Path PathBuf Component",
  net: "TcpListener TcpStream UdpSocket SocketAddr IpAddr Ipv4Addr Ipv6Addr ToSocketAddrs",
  os: "raw",
  "os::raw": "c_char c_int c_uint c_long c_double c_void",
  ffi: "CStr CString OsStr OsString",
  time: "Instant SystemTime UNIX_EPOCH",
  process: "Command Stdio Child Output",
  env: "var vars args current_dir",
  io: "Seek SeekFrom LineWriter",
  future: "Future IntoFuture",
  task: "Context Poll Waker",
  panic: "Location",
};

/** Whether an import that failed names one of them, under a name that nothing else has. */
export function mayLieIdle(entry: Import): boolean {
  const { name, path, module } = entry;
  if (name === undefined || (module.declared.get(name)?.length ?? 0) > 1) return false;
  if (path[0]?.name !== "std" || containerOf(walkImport(entry, "type").steps[0]) !== library().root)
    return false;
  const names = path.slice(1).map((ident) => ident.name);
  const last = names.pop() ?? "";
  const key = names.join("::");
  return Object.hasOwn(COMMON_IMPORTS, key) && COMMON_IMPORTS[key]!.split(" ").includes(last);
}
