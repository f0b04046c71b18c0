import type { PortList } from '#shared/api/results';

type Ports = PortList['ports'];

/** The system gives such a name to the next terminal that opens, which is not the device. */
export const isPassingName = (path: string): boolean => /^\/dev\/(pts\/|ttys)\d+$/.test(path);

export const usbPortAt = (path: string, ports: Ports): Ports[number] | undefined =>
  ports.find((port) => port.path === path && port.vendorId);

/** Where the device that was at `path` is now. A USB device often comes back under another name. */
export function findPortAgain(path: string, before: Ports, now: Ports): string | null {
  const own = usbPortAt(path, before);
  if (!own) return path;
  const isAlike = ({ vendorId, productId, serialNumber }: Ports[number]): boolean =>
    vendorId === own.vendorId && productId === own.productId && serialNumber === own.serialNumber;
  // Cheap adapters have no serial number, so a twin that was there all along must not be taken.
  const twins = before.filter((port) => port !== own && isAlike(port)).map((port) => port.path);
  const found = now.filter((port) => isAlike(port) && !twins.includes(port.path));
  if (found.some((port) => port.path === path)) return path;
  return found.length === 1 ? found[0].path : null;
}
