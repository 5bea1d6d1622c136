// A line for each folder. Each export is a module's declaration, under the module's name.
export {NSClientServer} from './check-nt'
export {NRPEClient, NRPEServer} from './nrpe'
export {NSCAClient} from './nsca'
export {PrometheusServer} from './prometheus'
export {RemoteConfiguration} from './remote-configuration'
export {Scheduler} from './scheduler'
export {WEBServer} from './web'
